format: 4
name: Traffic that is slow to start (VDR)
description: >-
  Nagel-Schreckenberg traffic in which a standing car dawdles far more than a
  moving one. At middling densities free flow and a jam both last, so the flow has
  two branches.
source: R. Barlovic, L. Santen, A. Schadschneider and M. Schreckenberg, Eur. Phys. J. B 5, 793 (1998)
parameters: {vmax: 5, p: 1/64, p0: 0.75}
fields: {car: 2, v: vmax + 1}
noise: {dawdle: p, stall: p0}
define:
  gap: min(j - 1 if car[j] else vmax for j in range(1, vmax + 1))
  slows: dawdle[0] if v > 0 else stall[0]
  speed: max(0, min(v + 1, gap) - slows)
  free_cells: min(j - 1 if car[j] else 200 for j in range(1, 201))
move:
  by: speed
  becomes: {v: speed}
observe:
  speed: v where car
  # A car with no other within 200 cells has no headway.
  headway: free_cells where car and free_cells < 200
initial: {density: 0.2, seed: 1}
