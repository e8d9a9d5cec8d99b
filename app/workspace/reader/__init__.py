"""Looking into a file of records, with no project."""
