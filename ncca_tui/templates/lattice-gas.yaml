# Particles that fly four ways, and turn when they collide
name: My lattice gas
fields: {n: 2, e: 2, s: 2, w: 2}   # 0 or 1 particle per direction
weights: n + e + s + w             # what a cell adds to the total
quantities:                        # other sums to check
  eastward momentum: e - w
  northward momentum: n - s
define:
  meet: n == s != e == w           # just two opposite particles
substeps:                          # one step, in two parts
  # Collide: where two meet, all four fields flip.
  - formula: {n: n != meet, e: e != meet, s: s != meet, w: w != meet}
  # Fly: n[1,0] is the field n of the cell one row down.
  - formula: {n: "n[1,0]", e: "e[0,-1]", s: "s[-1,0]", w: "w[0,1]"}
initial: {density: 0.2, seed: 1}
