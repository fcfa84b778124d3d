format: 3
name: Sand, in blocks on air=0, sand=1
description: >-
  Grains fall inside 2x2 blocks, and topple to either side when something is
  under them. Here they run through a funnel and heap up on a shelf.
source: After F. Gruau and J. Tromp, Cellular gravity (2000)
derived:
  construction: restriction
  positions: [0, 1]
  from:
    name: Sand, in blocks
    states: {air: 0, sand: 1, rock: 2}
    weights: {sand: 1}
    blocks:
      sand sand / air air: air air / sand sand
      sand _ / air _: air _ / sand _
      _ sand / _ air: _ air / _ sand
      sand air / _ air: air air / _ sand
      air sand / air _: air air / sand _
colors: {sand: "#e6b450"}
