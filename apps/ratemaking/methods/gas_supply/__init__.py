"""The quarterly gas supply adjustment: the two rates that clear the PGCVA and the GPRA."""
