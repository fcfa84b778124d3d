"""What runs of a rule show: flow, and surveys of many rules."""
