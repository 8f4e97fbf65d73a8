"""What a planner does with plans: adjusting, trying variants, and replanning the day."""
