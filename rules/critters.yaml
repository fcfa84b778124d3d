format: 2
name: Critters
description: >-
  A block with two live cells stays. Any other is inverted, and one with three is
  also turned by half a circle. It is reversible, and gliders crawl out of a heap.
  The live cells of one step are as many as the dead cells of the next.
source: T. Toffoli and N. Margolus, Cellular Automata Machines (1987), section 12.8
states: 2
blocks:
  0 0 / 0 0: 1 1 / 1 1
  1 1 / 1 1: 0 0 / 0 0
  1 0 / 0 0: 0 1 / 1 1
  0 1 / 0 0: 1 0 / 1 1
  0 0 / 1 0: 1 1 / 0 1
  0 0 / 0 1: 1 1 / 1 0
  0 1 / 1 1: 0 0 / 0 1
  1 0 / 1 1: 0 0 / 1 0
  1 1 / 0 1: 0 1 / 0 0
  1 1 / 1 0: 1 0 / 0 0
initial:
  centre: |
    001100110011
    100010000101
    111110100010
    111111101010
    100110011010
    100111000111
    001000001110
    011101111011
    011111011010
    011111100011
    111010111110
    001010101001
