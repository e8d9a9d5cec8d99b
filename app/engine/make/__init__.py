"""FMAKE: which files are stale, and how they are made again."""
