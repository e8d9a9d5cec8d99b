"""The editors of control files."""
