"""A user's table in; typed rows, or errors that name the row and column, out."""
