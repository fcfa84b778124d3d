"""The Measure screen, and the two kinds of study that it shows."""
