"""Deferral and variance accounts, month by month, and what riders collect of them."""
