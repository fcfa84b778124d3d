"""Starts from rows of cells: typed, saved by a spreadsheet, or exported from a run."""
