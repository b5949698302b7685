"""The quarterly gas supply adjustment: the PGCVA, the GPRA, and the two rates that clear them."""
