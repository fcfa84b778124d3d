"""The Conservation screen and its views."""
