format: 2
name: Fukui-Ishibashi traffic
description: Cars move up to vmax cells a step, as far as the gap ahead allows.
source: M. Fukui and Y. Ishibashi, J. Phys. Soc. Jpn. 65, 1868 (1996)
parameters: {vmax: 2}
states: 2
flux: not x[1] and any(x[-j] for j in range(vmax))
initial: {density: 0.4, seed: 1}
