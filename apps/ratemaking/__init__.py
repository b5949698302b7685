"""Every calculation, as plain typed Python: no Django, no I/O, no clock."""

# Stored with each result. Raise it whenever the same inputs would give different figures.
ENGINE_VERSION = "6"
