"""Where a grid's table lies, and what its columns mean."""
