"""The tables of project.db, and their migrations."""
