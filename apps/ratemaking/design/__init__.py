"""Rate design: moving each charge by its rule to a class's target, and proving the revenue."""
