"""What does a cell hold? States, their fields and glyphs, and starts."""
