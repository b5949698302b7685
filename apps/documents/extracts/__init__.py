"""Reports on a usage extract."""
