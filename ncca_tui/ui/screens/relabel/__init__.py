"""The Relabel screen, and its search for longer invariants."""
