"""Deferral accounts, their ledgers, prescribed interest and gas purchases."""
