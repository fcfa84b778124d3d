format: 4
name: Quick-start traffic
description: >-
  Drivers look some cells ahead, and pull away together with the cars in front.
  Looking two ahead, jams only last above two thirds full.
source: H. Fukś and N. Boccara, Int. J. Mod. Phys. C 9, 1 (1998)
parameters: {ahead: 2}
states: 2
flux: x[0] and not all(x[j] for j in range(1, ahead + 1))
observe:
  speed: not all(x[j] for j in range(1, ahead + 1)) where x[0]
  # The empty cells before the next car, counted up to 200.
  headway: min(j - 1 if x[j] else 200 for j in range(1, 201)) where x[0]
initial: {density: 0.7, seed: 1}
