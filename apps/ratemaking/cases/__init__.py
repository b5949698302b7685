"""A filing as a whole: what it can see, whether it can be computed, and what follows from it."""
