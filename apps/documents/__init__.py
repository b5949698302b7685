"""A case and its result in, documents' bytes out. No models."""
