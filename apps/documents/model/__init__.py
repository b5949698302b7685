"""The Excel model: the figure graph as live formulas."""
