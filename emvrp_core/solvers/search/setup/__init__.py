"""From an instance to the problem that compiled code reads, and from its tours back to routes."""
