# A table that gives the new state for each neighbourhood
name: My table
states: {empty: 0, car: 1}     # the numbers are what is added up
neighborhood: [-1, 0, 1]       # the cells that a row lists, in order
# The first row that matches wins, and _ is any state.
# A move takes two rows: one to leave a cell, and one to arrive.
table:
  _ car empty: empty           # a car leaves for a free cell
  car empty _: car             # and arrives there
default: keep                  # all other cells stay as they are
# Delete one of the two rows, and see what the verdict says.
initial: {density: 0.55, seed: 1}
