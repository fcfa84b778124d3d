format: 3
name: FHP gas
description: >-
  Particles fly in the six directions of a hexagonal lattice, which is drawn
  sheared. Head-on pairs turn either way by chance, and symmetric triples bounce
  back. On large scales it flows as a fluid does.
source: U. Frisch, B. Hasslacher and Y. Pomeau, Phys. Rev. Lett. 56, 1505 (1986)
fields: {e: 2, ne: 2, nw: 2, w: 2, sw: 2, se: 2}
weights: e + ne + nw + w + sw + se
quantities:
  mass: e + ne + nw + w + sw + se
  momentum east: 2 * e + ne - nw - 2 * w - sw + se
  momentum north: ne + nw - sw - se
noise: {left: 0.5}
define:
  # Doubling a state's number modulo 63 turns all its particles by 60 degrees.
  turned: x[0, 0] * (2 if left[0, 0] else 32) % 63
substeps:
  - formula: turned if x[0, 0] in (9, 18, 36, 21, 42) else x[0, 0]
  - formula: {e: "e[0, -1]", ne: "ne[1, 0]", nw: "nw[1, 1]", w: "w[0, 1]", sw: "sw[-1, 0]", se: "se[-1, -1]"}
initial:
  centre: |
    0 0 0 63 63 63 63 0 0 0
    0 63 63 63 63 9 63 63 63 0
    63 63 21 63 63 63 63 63 63 63
    63 63 63 63 18 63 63 42 63 63
    63 36 63 63 63 63 63 63 63 63
    63 63 63 63 63 63 9 63 63 63
    0 63 63 42 63 63 63 63 63 0
    0 0 0 63 63 63 63 0 0 0
