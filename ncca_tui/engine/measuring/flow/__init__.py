"""Flow against density, from one long run at each density."""
