"""What a rule is: states, a neighbourhood, a schedule of bodies, and a start."""
