"""Typical customers' bills under two tariffs, each held fixed."""
