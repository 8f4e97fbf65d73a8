"""Workspaces in the database and in project files."""
