"""The problem and a solution as compiled code holds them, and what a route costs."""
