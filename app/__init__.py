"""Facit Workbench. Everything here is private: programs use the `facit` package."""

__version__ = "0.1.0"
