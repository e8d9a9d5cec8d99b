"""Downloads from SilverPlatter's Electronic Reference Library (ERL), and erl2db."""
