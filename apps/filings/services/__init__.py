"""Everything that changes a filing."""
