format: 1
name: Falling sand
description: >-
  Grains fall, and slide off to the right when something is in the way. Rocks
  stay where they are and catch them. In totals and densities, a rock counts as 2.
states: {air: 0, sand: 1, rock: 2}
neighborhood: [[-1, -1], [-1, 0], [0, -1], [0, 0], [0, 1], [1, 0], [1, 1]]
table:
  _ _ _ sand _ air _: air
  _ _ _ sand air _ air: air
  _ sand _ air _ _ _: sand
  sand air sand air _ _ _: sand
  sand air rock air _ _ _: sand
default: keep
colors: {sand: "#e6b450", rock: "#737b8c"}
initial: {density: 0.3, seed: 1}
