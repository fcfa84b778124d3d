# Cars on a ring road that speed up, keep clear and brake
name: My traffic
parameters: {vmax: 3, p: 0.25}   # numbers to set or sweep later
fields: {car: 2, v: vmax + 1}    # 0 or 1 car a cell, and its speed
noise: {brake: p}                # each cell draws 1 with chance p
define:
  # The empty cells ahead. car[j] reads the cell j to the right.
  gap: min(j - 1 if car[j] else vmax for j in range(1, vmax + 1))
  # Speed up, keep clear, perhaps brake. Put vmax for gap: a crash!
  speed: max(0, min(v + 1, gap) - brake[0])
move:
  by: speed                      # how many cells each car goes
  becomes: {v: speed}            # what it holds when it arrives
initial: {density: 0.25, seed: 1}
