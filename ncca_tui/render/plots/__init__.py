"""Curves and heat maps: what they show, and how a terminal draws them."""
