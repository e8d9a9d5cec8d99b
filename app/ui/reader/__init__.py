"""The window that shows a file of records."""
