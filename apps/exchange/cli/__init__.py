"""The command line, apart from what needs Django."""
