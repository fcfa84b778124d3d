format: 4
name: Nagel-Schreckenberg traffic
description: >-
  Each car speeds up by one, keeps clear of the car ahead, and brakes by one with
  probability p. That is enough for jams to form out of nothing. State 0 is empty
  road, and state 1 + v a car at speed v.
source: K. Nagel and M. Schreckenberg, J. Phys. I France 2, 2221 (1992)
parameters: {vmax: 5, p: 0.25}
states: vmax + 2            # 0 is empty, and 1 + v is a car at speed v
weights: s > 0
noise: {brake: p}
define:
  gap(i): min(j - 1 if x[i + j] else vmax for j in range(1, vmax + 1))
  speed(i): max(0, min(x[i], gap(i)) - brake[i])
  free_cells: min(j - 1 if x[j] else 200 for j in range(1, 201))
formula: sum(1 + j if x[-j] and speed(-j) == j else 0 for j in range(vmax + 1))
observe:
  speed: x[0] - 1 where x[0]
  # A car with no other within 200 cells has no headway.
  headway: free_cells where x[0] and free_cells < 200
initial: {density: 0.2, seed: 1}
