"""Ruin and recreate under a decomposition of prices on lateness, feeding one Pareto archive."""
