"""Cost of service: the revenue requirement, its allocation, and the rates that follow."""
