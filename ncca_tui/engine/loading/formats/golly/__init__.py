"""Golly's rule files (.rule, .table and .tree), after the File Formats page of its help."""
