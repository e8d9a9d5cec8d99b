"""CDS/ISIS formats at work on a project: showing its records, and printing them."""
