"""Figures: exact numbers that know how they were computed, and how they are written."""
