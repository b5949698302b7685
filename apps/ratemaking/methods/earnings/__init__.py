"""The earnings off-ramp and cumulative earnings sharing."""
