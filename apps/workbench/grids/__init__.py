"""Tables of inputs that are edited whole, as in a spreadsheet."""
