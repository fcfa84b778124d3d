format: 4
name: Traffic at a light
description: >-
  Nagel-Schreckenberg traffic on a ring with one light, which no car drives into
  or past while it is red. The flow depends on how the cycle fits the time of a lap.
source: After E. Brockfeld, R. Barlovic, A. Schadschneider and M. Schreckenberg, Phys. Rev. E 64, 056132 (2001)
parameters: {vmax: 5, p: 0.1, cycle: 30, green: cycle // 2}
fields: {car: 2, v: vmax + 1}
noise: {brake: p}
marks: {red: place == width // 2 and time % cycle >= green}
define:
  gap: min(j - 1 if car[j] or red[j] else vmax for j in range(1, vmax + 1))
  speed: max(0, min(v + 1, gap) - brake[0])
  free_cells: min(j - 1 if car[j] else 200 for j in range(1, 201))
move:
  by: speed
  becomes: {v: speed}
observe:
  speed: v where car
  # A car with no other within 200 cells has no headway.
  headway: free_cells where car and free_cells < 200
initial: {density: 0.15, seed: 1}
