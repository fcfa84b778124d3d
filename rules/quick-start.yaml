format: 4
name: Quick-start traffic
description: >-
  Drivers look some cells ahead, and pull away together with the cars in front.
  Looking two ahead, jams only last above two thirds full.
source: H. Fukś and N. Boccara, Int. J. Mod. Phys. C 9, 1 (1998)
parameters: {ahead: 2}
states: 2
flux: x[0] and not all(x[j] for j in range(1, ahead + 1))
define:
  free_cells: min(j - 1 if x[j] else 200 for j in range(1, 201))
observe:
  speed: not all(x[j] for j in range(1, ahead + 1)) where x[0]
  # A car with no other within 200 cells has no headway.
  headway: free_cells where x[0] and free_cells < 200
initial: {density: 0.7, seed: 1}
