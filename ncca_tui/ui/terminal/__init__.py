"""All that knows about the tty."""
