format: 4
name: Fukui-Ishibashi traffic
description: Cars move up to vmax cells a step, as far as the gap ahead allows.
source: M. Fukui and Y. Ishibashi, J. Phys. Soc. Jpn. 65, 1868 (1996)
parameters: {vmax: 2}
states: 2
flux: not x[1] and any(x[-j] for j in range(vmax))
observe:
  speed: min(j - 1 if x[j] else vmax for j in range(1, vmax + 1)) where x[0]
  # The empty cells before the next car, counted up to 200.
  headway: min(j - 1 if x[j] else 200 for j in range(1, 201)) where x[0]
initial: {density: 0.4, seed: 1}
