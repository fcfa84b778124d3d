format: 3
name: TASEP with open ends
description: >-
  Particles hop right with probability p. The cell beyond the left end is full with
  probability alpha, and that beyond the right is empty with probability beta. The
  ends drive it into a phase of low density, of high density or of maximal current.
source: M. R. Evans, N. Rajewsky and E. R. Speer, J. Stat. Phys. 95, 45 (1999)
parameters: {p: 0.75, alpha: 0.6, beta: 0.3}
states: {empty: 0, particle: 1}
noise: {hop: p, enter: alpha, leave: beta}
flux: x[0] and not x[1] and hop[0]
boundary:
  left: enter[0]
  right: not leave[0]
initial: {density: 0.5, seed: 1}
