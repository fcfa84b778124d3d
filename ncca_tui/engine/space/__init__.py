"""Where do cells lie? Offsets, neighbourhoods, and the edges of the lattice."""
