"""From addresses to positions: in an extract, or through a server."""
