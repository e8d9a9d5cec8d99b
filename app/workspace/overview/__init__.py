"""How the conversion stands, and what to mend first."""
