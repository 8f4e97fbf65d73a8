"""Solving in the background."""
