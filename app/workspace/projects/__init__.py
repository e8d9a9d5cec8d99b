"""Projects as wholes: making, listing, importing, copying and restoring them."""
