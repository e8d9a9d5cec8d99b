"""Correcting and approving doubtful cards."""
