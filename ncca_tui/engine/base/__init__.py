"""What all the engine stands on: errors, limits, budgets, progress and arrays."""
