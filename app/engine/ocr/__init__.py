"""Reads the lines of text on a card's image.

`reader` is the way in, and imports an engine only when there is an image to read.
"""
