"""A project's control files: listing, opening, checking and saving them."""
