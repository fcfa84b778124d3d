"""What a rule does in time."""
