"""The languages of CDS/ISIS at work on a project's records."""
