"""Running an installation: serving it, backing it up and restoring it."""
