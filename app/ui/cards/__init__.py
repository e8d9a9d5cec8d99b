"""The list of cards, and the viewer beside it."""
