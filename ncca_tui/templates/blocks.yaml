# 2x2 blocks that rearrange what they hold (Margolus)
name: My blocks
states: {o: 0, X: 1}     # o is empty, and X is a particle
# The blocks shift diagonally by one cell at every other step.
# A row reads "top / bottom: new top / new bottom". The first match
# wins, _ matches and keeps any state, and other blocks stay.
blocks:
  X o / o o: o o / o X   # a lone particle crosses its block
  o X / o o: o o / X o
  o o / X o: o X / o o
  o o / o X: X o / o o
  X o / o X: o X / X o   # two that meet head on turn aside
  o X / X o: X o / o X
initial: {density: 0.15, seed: 1}
