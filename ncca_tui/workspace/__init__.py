"""The open rule, its history and its autosave, without Textual."""
