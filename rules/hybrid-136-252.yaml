format: 2
name: Rules 136 and 252 in turn
description: >-
  Even cells follow rule 136, which only loses particles, and odd cells rule 252,
  which only gains them. Together they conserve: each pair sorts itself.
source: R. Hazari and S. Das, Int. J. Mod. Phys. C 29 (6), 1850040 (2018)
states: 2
radius: 1
tile: [{wolfram: 136}, {wolfram: 252}]
initial: {density: 0.5, seed: 1}
