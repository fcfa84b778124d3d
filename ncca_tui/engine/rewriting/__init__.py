"""A rule from a rule."""
