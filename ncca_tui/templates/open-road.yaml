# A road that cars enter on the left and leave on the right
name: My open road
parameters: {p: 0.75, alpha: 0.6, beta: 0.3}
states: {empty: 0, car: 1}
# At each step every cell draws these bits: 1 with that probability.
noise: {hop: p, enter: alpha, leave: beta}
# What crosses from a cell, x[0], to the next one, x[1].
# One gains what the other loses, so no car is lost on the way.
flux: x[0] == car and x[1] == empty and hop[0]
boundary:                # the cell beyond each end, new at each step
  left: enter[0]         # a car waits there with probability alpha
  right: not leave[0]    # the exit is free with probability beta
# The verdict is about a ring. Runs and measurements keep the ends.
initial: {density: 0.3, seed: 1}
