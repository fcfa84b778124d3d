"""How the particles of a conserving rule move."""
