"""The outside solvers, each under a budget of time and memory. They load only when asked."""
