"""The programs, their languages and the record formats."""
