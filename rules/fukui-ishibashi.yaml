format: 4
name: Fukui-Ishibashi traffic
description: Cars move up to vmax cells a step, as far as the gap ahead allows.
source: M. Fukui and Y. Ishibashi, J. Phys. Soc. Jpn. 65, 1868 (1996)
parameters: {vmax: 2}
states: 2
flux: not x[1] and any(x[-j] for j in range(vmax))
define:
  free_cells: min(j - 1 if x[j] else 200 for j in range(1, 201))
observe:
  speed: min(j - 1 if x[j] else vmax for j in range(1, vmax + 1)) where x[0]
  # A car with no other within 200 cells has no headway.
  headway: free_cells where x[0] and free_cells < 200
initial: {density: 0.4, seed: 1}
