"""The log, and the list of problems."""
