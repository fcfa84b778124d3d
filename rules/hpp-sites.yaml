format: 3
name: HPP gas, by sites
description: >-
  The HPP gas with one cell for each site, named after its particles. Mass and
  both momenta are conserved, but a collision turns ns into ew, so those two are
  forced equal. hpp-gas is the same gas in a form that distinct numbers conserve.
source: J. Hardy, Y. Pomeau and O. de Pazzis, J. Math. Phys. 14, 1746 (1973)
states: [empty, "n", e, ne, s, ns, es, nes, w, nw, ew, new, sw, nsw, esw, nesw]
derived:
  construction: relabelling
  from:
    # The bits 1, 2, 4 and 8 are particles heading north, east, south and west.
    # They arrive from the neighbours; the last term turns head-on pairs aside.
    states: 16
    neighborhood: [[-1, 0], [0, -1], [0, 1], [1, 0]]
    formula: >-
      x[1, 0] % 2 + x[0, -1] // 2 % 2 * 2 + x[-1, 0] // 4 % 2 * 4 + x[0, 1] // 8 * 8
      + 5 * (x[1, 0] % 2 == x[-1, 0] // 4 % 2 and x[0, -1] // 2 % 2 == x[0, 1] // 8)
      * (x[1, 0] % 2 - x[0, 1] // 8)
define:
  heading(way): x[0, 0] // way % 2
quantities:
  mass: heading(n) + heading(e) + heading(s) + heading(w)
  momentum east: heading(e) - heading(w)
  momentum north: heading(n) - heading(s)
initial: {density: 0.1, seed: 1}
