"""Every conserved sum that reads a window of cells, for any rule."""
