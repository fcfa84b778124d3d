"""The nearest conserving rule."""
