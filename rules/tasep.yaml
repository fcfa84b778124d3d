format: 2
name: TASEP
description: >-
  The totally asymmetric simple exclusion process, with all cells updated at once.
  A particle hops into a free cell on its right with probability p.
source: A. Schadschneider and M. Schreckenberg, J. Phys. A 26, L679 (1993)
parameters: {p: 0.75}
states: 2
noise: {hop: p}
flux: x[0] and not x[1] and hop[0]
initial: {density: 0.4, seed: 1}
