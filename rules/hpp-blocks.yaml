format: 2
name: HPP gas, in blocks
description: >-
  Every particle crosses its block diagonally, but two that meet head on turn aside.
  A dense square spreads as a sound wave would.
source: T. Toffoli and N. Margolus, Cellular Automata Machines (1987)
states: 2
blocks:
  1 0 / 0 1: 0 1 / 1 0
  0 1 / 1 0: 1 0 / 0 1
  # All other blocks turn by half a circle.
  1 0 / 0 0: 0 0 / 0 1
  0 1 / 0 0: 0 0 / 1 0
  0 0 / 1 0: 0 1 / 0 0
  0 0 / 0 1: 1 0 / 0 0
  1 1 / 0 0: 0 0 / 1 1
  0 0 / 1 1: 1 1 / 0 0
  1 0 / 1 0: 0 1 / 0 1
  0 1 / 0 1: 1 0 / 1 0
  0 1 / 1 1: 1 1 / 1 0
  1 0 / 1 1: 1 1 / 0 1
  1 1 / 0 1: 1 0 / 1 1
  1 1 / 1 0: 0 1 / 1 1
initial:
  centre: |
    000111111000
    011111011110
    011011111110
    111111110111
    111101111111
    111111111011
    110111011111
    111111111111
    011110111110
    011111110110
    000111111000
