format: 2
name: Sand, in blocks
description: >-
  Grains fall inside 2x2 blocks, and topple to either side when something is
  under them. Here they run through a funnel and heap up on a shelf.
source: After F. Gruau and J. Tromp, Cellular gravity (2000)
states: {air: 0, sand: 1, rock: 2}
weights: {sand: 1}
blocks:
  sand sand / air air: air air / sand sand
  sand _ / air _: air _ / sand _
  _ sand / _ air: _ air / _ sand
  sand air / _ air: air air / _ sand
  air sand / air _: air air / sand _
colors: {sand: "#e6b450", rock: "#737b8c"}
initial:
  centre: "air air rock rock sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand rock rock air air/air air air rock rock sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand rock rock air air air/air air air air rock rock sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand sand rock rock air air air air/air air air air air rock rock sand sand sand sand sand sand sand sand sand sand sand sand sand sand rock rock air air air air air/air air air air air air rock rock sand sand sand sand sand sand sand sand sand sand sand sand rock rock air air air air air air/air air air air air air air rock rock sand sand sand sand sand sand sand sand sand sand rock rock air air air air air air air/air air air air air air air air rock rock sand sand sand sand sand sand sand sand rock rock air air air air air air air air/air air air air air air air air air rock rock sand sand sand sand sand sand rock rock air air air air air air air air air/air air air air air air air air air air rock rock sand sand sand sand rock rock air air air air air air air air air air/air air air air air air air air air air air rock rock sand sand rock rock air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/air air air air air air air air air air air air air air air air air air air air air air air air air air air air/rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock rock"
