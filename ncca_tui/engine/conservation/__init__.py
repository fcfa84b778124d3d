"""Whether a rule conserves a total."""
