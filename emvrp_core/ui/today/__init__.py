"""The widgets of the Today page."""
