format: 3
name: Q2R
description: >-
  An Ising magnet without chance. The two colours of a chessboard take turns, and a
  spin flips when two of its four neighbours are up, which costs no energy. The
  number of spins that are up is not conserved.
source: G. Y. Vichniac, Physica D 10, 96 (1984)
states: {down: 0, up: 1}
define:
  around: x[-1, 0] + x[1, 0] + x[0, -1] + x[0, 1]
formula: 1 - x[0, 0] if around == 2 and (row + column + time) % 2 == 0 else x[0, 0]
quantities:
  energy: (x[0, 0] != x[0, 1]) + (x[0, 0] != x[1, 0])
initial: {density: 0.09, seed: 1}
