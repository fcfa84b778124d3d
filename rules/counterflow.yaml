format: 3
name: Pedestrian counterflow
description: >-
  Two crowds walk through each other. Each walker tries a step ahead or aside, and
  one of those who want the same free cell gets it. Dense crowds lock each other in.
source: After M. Muramatsu, T. Irie and T. Nagatani, Physica A 267, 487 (1999)
parameters: {drift: 0.7, aside: (1 - drift) / 3}
states: {empty: 0, east: 1, west: 2}
weights: {east: 1, west: 1}
noise: {way: [drift + aside, aside, aside]}
define:
  heading: 1 if x[0, 0] == east else -1
  steps: [[0, heading], [-1, 0], [1, 0]]
move:
  by: steps[way[0, 0]]
  clash: random
quantities:
  east: x[0, 0] == east
  west: x[0, 0] == west
colors: {east: "#e69f00", west: "#3f9fe0"}
initial: {density: 0.12, mix: {east: 1, west: 1}, seed: 1}
