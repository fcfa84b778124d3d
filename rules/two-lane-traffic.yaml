format: 4
name: Two-lane traffic
description: >-
  A car that is held up changes lane if the other has more room ahead and is clear
  behind. Then both lanes drive as in Nagel-Schreckenberg traffic. The road is a
  torus of two rows, so row 1 is always the other lane.
source: M. Rickert, K. Nagel, M. Schreckenberg and A. Latour, Physica A 231, 534 (1996)
parameters: {vmax: 5, p: 0.5, change: 1}
fields: {car: 2, v: vmax + 1}
noise: {brake: p, willing: change}
define:
  gap(lane): min(j - 1 if car[lane, j] else vmax + 2 for j in range(1, vmax + 3))
  clear_behind: not any(car[1, -j] for j in range(vmax + 2))
  changes: gap(0) < v + 1 < gap(1) and clear_behind and willing[0, 0]
  speed: max(0, min(v + 1, vmax, gap(0)) - brake[0, 0])
  free_cells: min(j - 1 if car[0, j] else 200 for j in range(1, 201))
substeps:
  - move: {by: [changes, 0]}
  - move: {by: [0, speed], becomes: {v: speed}}
observe:
  speed: v where car
  # A car with no other within 200 cells has no headway.
  headway: free_cells where car and free_cells < 200
initial: {height: 2, density: 0.15, seed: 1}
