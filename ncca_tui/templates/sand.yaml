# Grains that fall on a grid, and slide off what is below
name: My sand
states: {air: 0, sand: 1, rock: 2}
weights: {sand: 1}       # only grains count towards the total
define:                  # x[row, column] is a cell; rows run down
  falls: x[0, 0] == sand and x[1, 0] == air
  free: x[0, 1] == air and x[1, 1] == air
  # Leave out the first half of free, and two grains take one cell.
  slides: x[0, 0] == sand and not falls and free
move:
  by: [falls or slides, slides]   # rows down, columns right
colors: {sand: "#e6b450", rock: "#737b8c"}
initial: {density: 0.3, mix: {sand: 3, rock: 1}, seed: 1}
