"""What moves in a run: along each axis, and through the ends."""
