"""Keeping the past: who changed what, and the rows that nobody may change."""
