"""Measuring and ranking many rules."""
