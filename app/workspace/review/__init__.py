"""Corrections and verdicts: how they are made and kept, and what they do to a card."""
