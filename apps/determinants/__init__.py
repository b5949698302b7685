"""Billing determinants and typical customers' profiles."""
