"""Changes to a solution: ruin and recreate, 2-opt, reload moves and route exchange."""
