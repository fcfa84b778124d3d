"""The Census screen and its parts."""
