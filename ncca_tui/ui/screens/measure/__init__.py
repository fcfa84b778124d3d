"""The Measure screen, and the study that it shows."""
