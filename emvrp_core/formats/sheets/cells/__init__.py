"""What one cell says: a number, a time, a position or a unit."""
