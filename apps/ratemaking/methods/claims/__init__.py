"""Claims outside the price cap, for an unforeseen event or for capital."""
