"""Finding counterexamples, and making them small and plain."""
