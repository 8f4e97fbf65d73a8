"""What steers the operators: simulated annealing at many prices of lateness, on all cores."""
