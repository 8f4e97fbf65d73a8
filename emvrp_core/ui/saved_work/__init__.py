"""The widgets of the Saved work page."""
