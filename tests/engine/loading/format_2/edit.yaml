format: 2
name: TASEP, edited
derived:
  construction: edit
  changes:
    - {body: 0, inputs: [1, 0, 0, 1, 0], result: 0}
    - {body: 0, inputs: [0, 1, 1, 0, 1], result: 0}
  from:
    name: TASEP
    parameters: {p: 0.75}
    states: 2
    noise: {hop: p}
    flux: x[0] and not x[1] and hop[0]
initial:
  density: 0.4
  seed: 1
