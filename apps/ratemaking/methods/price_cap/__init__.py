"""The price cap: rates move by inflation less productivity less stretch."""
