format: 4
name: Traffic with brake lights
description: >-
  Drivers count on the car ahead to move, and ease off when they see its brake
  light, which gives synchronized traffic. A cell is 1.5 m. A car is five cells
  long and drawn at its front, so the road is full at density 0.2.
source: W. Knospe, L. Santen, A. Schadschneider and M. Schreckenberg, J. Phys. A 33, L477 (2000)
parameters: {vmax: 20, length: 5, horizon: 6, safety: 7, pd: 0.1, pb: 0.94, p0: 0.5}
fields: {car: 2, v: vmax + 1, light: 2}
noise: {dawdle: pd, react: pb, stall: p0}
define:
  next(i, most): min(j if car[i + j] else most for j in range(1, most))
  leader: next(0, horizon * vmax + length)
  gap: max(0, leader - length)
  near: gap < v * min(v, horizon)
  warned: light[leader] and near
  expected: min(v[leader], max(0, next(leader, vmax + length) - length))
  wanted: v if near and (light[leader] or light) else min(v + 1, vmax)
  safe: min(wanted, gap + max(0, expected - safety))
  slows: react[0] if warned else stall[0] if v == 0 else dawdle[0]
  speed: max(0, safe - slows)
  free_cells: next(0, 200 + length) - length
move:
  by: speed
  becomes: {v: speed, light: safe < v or (warned and slows)}
observe:
  speed: v where car
  # A car with no other within 200 cells has no headway.
  headway: free_cells where car and free_cells < 200
initial: {density: 0.1, spacing: length, seed: 1}
