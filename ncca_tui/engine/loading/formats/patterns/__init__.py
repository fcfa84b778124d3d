"""Starts from the pattern files of Golly and MCell, which may name their rule and torus."""
