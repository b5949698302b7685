"""A filing's documents besides the application and the model."""
