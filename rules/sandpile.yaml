format: 4
name: Sandpile
description: >-
  A cell with four grains or more gives one to each neighbour. On a torus no
  grain falls off, so the heap spreads and its total stays the same.
source: P. Bak, C. Tang and K. Wiesenfeld, Phys. Rev. Lett. 59, 381 (1987)
states: 8
neighborhood: von-neumann
formula: >-
  x[0, 0] - 4 * (x[0, 0] >= 4)
  + (x[-1, 0] >= 4) + (x[1, 0] >= 4) + (x[0, -1] >= 4) + (x[0, 1] >= 4)
observe:
  activity: x[0, 0] >= 4
initial:
  centre: |
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
    777777777777777
