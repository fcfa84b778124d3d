"""The words for what else a rule conserves."""
