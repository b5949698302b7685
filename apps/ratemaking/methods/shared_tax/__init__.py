"""Customers' share of a change in tax rates."""
