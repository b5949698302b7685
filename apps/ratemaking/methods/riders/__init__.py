"""Rate riders: an amount, allocated to the classes and recovered over a quantity."""
