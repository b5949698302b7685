"""Every customer's usage: reading an extract, re-billing it, and deriving determinants from it.

`records`, `headings`, `units`, `flags` and `report` are plain Python. Most other modules import
polars, so a web process never loads them and a worker does so only after it has forked.
"""
