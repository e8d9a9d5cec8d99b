"""Dialogs. Each asks its questions, and leaves the doing to whoever opened it."""
