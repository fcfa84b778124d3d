"""The language of formulas, and the bodies and marks that are written in it."""
