format: 2
name: Burgers traffic
description: >-
  A road of several lanes, where only so many cars pass any point in a step. It is
  the Burgers equation in whole numbers, shock fronts and all.
source: K. Nishinari and D. Takahashi, J. Phys. A 31, 5439 (1998)
parameters: {lanes: 4, capacity: 2}
states: lanes + 1
flux: min(capacity, x[0], lanes - x[1])
initial: {seed: 4}
