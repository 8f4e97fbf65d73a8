"""What surrounds every page: the work behind its address, navigation and messages."""
