"""What a planner does with plans: choosing, adjusting and trying variants."""
