"""The ratemaking methods."""
