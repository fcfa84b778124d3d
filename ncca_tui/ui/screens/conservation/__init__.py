"""The Conservation screen. Each detail that it can show adds its keys to the one before."""
