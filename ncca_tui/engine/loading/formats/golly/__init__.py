"""The rule and pattern files of Golly, after the File Formats page of its help."""
