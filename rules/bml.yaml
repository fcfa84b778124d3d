format: 4
name: Biham-Middleton-Levine traffic
description: >-
  City traffic: eastbound cars move on even steps, and southbound ones on odd steps.
  Below about a third full they sort themselves into bands; above, they lock solid.
source: O. Biham, A. A. Middleton and D. Levine, Phys. Rev. A 46, R6124 (1992)
states: {empty: 0, east: 1, south: 2}
weights: {east: 1, south: 1}
phases:
  - neighborhood: [[0, -1], [0, 0], [0, 1]]
    table: {east empty _: east, _ east empty: empty, default: keep}
  - neighborhood: [[-1, 0], [0, 0], [1, 0]]
    table: {south empty _: south, _ south empty: empty, default: keep}
observe:
  # The share of the cars whose turn it is that can move.
  speed: >-
    (x[0, 1] if time % 2 == 0 else x[1, 0]) == empty
    where x[0, 0] == (east if time % 2 == 0 else south)
colors: {east: "#e69f00", south: "#3f9fe0"}
initial: {density: 0.36, seed: 1}
