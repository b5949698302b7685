"""A real bill: one customer, one period, to the cent."""
