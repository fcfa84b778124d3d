"""The expression graph that steps a formula, and goes to the solver."""
