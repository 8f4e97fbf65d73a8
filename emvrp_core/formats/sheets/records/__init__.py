"""From tables to stops, depots, vehicles and matrices."""
