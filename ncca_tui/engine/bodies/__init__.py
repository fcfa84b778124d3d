"""The ways to state a local function. `automaton/body.py` has their contract."""
