"""Green Button (ESPI) downloads."""
