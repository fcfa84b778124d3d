format: 4
name: Slow-to-start traffic
description: >-
  A car that has had to stop waits one step before it moves again. No distinct
  numbers conserve, but weights may repeat: a car weighs 1, moving or stopped.
source: M. Takayasu and H. Takayasu, Fractals 1, 860 (1993)
states: [empty, moving, stopped]
weights: {moving: 1, stopped: 1}
radius: 1
table:
  moving empty _: moving
  _ empty _: empty
  _ moving empty: empty
  _ stopped empty: moving
default: stopped
define:
  free_cells: min(j - 1 if x[j] != empty else 200 for j in range(1, 201))
observe:
  speed: x[0] == moving and x[1] == empty where x[0] != empty
  # A car with no other within 200 cells has no headway.
  headway: free_cells where x[0] != empty and free_cells < 200
initial: {density: 0.42, seed: 2}
