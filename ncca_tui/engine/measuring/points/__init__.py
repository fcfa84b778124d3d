"""Means, currents and profiles of independent runs, at each point of a sweep."""
