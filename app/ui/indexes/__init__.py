"""The Indexes page: browsing the terms that a field selection table gives."""
