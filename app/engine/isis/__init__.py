"""CDS/ISIS: its databases, and the languages that describe, display and index them."""
