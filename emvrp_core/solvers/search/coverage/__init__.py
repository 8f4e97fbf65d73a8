"""The choice of stops served, where not all of them fit."""
