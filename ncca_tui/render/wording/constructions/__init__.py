"""The words for rules that are built from others."""
