"""The Diagram screen and its parts."""
