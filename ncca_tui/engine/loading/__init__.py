"""Rules and starts to and from text."""
