format: 4
name: Long cars
parameters: {length: 2}
states: {empty: 0, car: 1}
move:
  by: not x[length]
observe:
  speed: not x[length] where x[0]
initial:
  width: 16
  total: 6
  spacing: 2
  seed: 3
