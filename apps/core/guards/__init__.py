"""What every request passes through, and the roles that say what it may do."""
