"""The commands that need no database. They run with Django or, sooner, without it."""
