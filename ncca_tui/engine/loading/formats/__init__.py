"""One module, or one folder, for each notation and file format."""
