"""What any screen can do with a rule: open, edit, save and restore it."""
