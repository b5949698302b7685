"""A result as the staff's and the public's pages show it."""
