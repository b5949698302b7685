"""Service areas, rate classes, and the orders that set their charges and terms."""
