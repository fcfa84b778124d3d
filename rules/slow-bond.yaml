format: 3
name: Rule 184 with a slow bond
description: >-
  Cars drive on whenever the next cell is free, but leave one marked cell only with
  probability r. A queue stands before it, and over a range of densities the flow
  is r / (1 + r).
source: S. Yukawa, M. Kikuchi and S. Tadaki, J. Phys. Soc. Jpn. 63, 3609 (1994)
parameters: {r: 0.5}
states: {empty: 0, car: 1}
noise: {pass: r}
marks: {slow: place == width // 2}
move:
  by: x[1] == empty and (pass[0] or not slow[0])
initial: {density: 0.45, seed: 1}
