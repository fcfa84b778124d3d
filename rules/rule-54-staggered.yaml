format: 3
name: Rule 54, staggered
description: >-
  Even and odd cells take turns, and a cell flips if one of its neighbours is 1. It
  is reversible and integrable: solitons fly both ways, and delay each other as
  they pass. Their numbers are conserved, but that of the 1s is not.
source: A. Bobenko, M. Bordemann, C. Gunn and U. Pinkall, Commun. Math. Phys. 158, 127 (1993)
states: 2
formula: 1 - x[0] if (x[-1] or x[1]) and (place + time) % 2 == 0 else x[0]
initial: {density: 0.08, seed: 2}
