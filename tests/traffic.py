"""Nagel and Schreckenberg's traffic, written with `move`."""

NASCH = """parameters: {vmax: 5, p: 0.5}
fields: {car: 2, v: vmax + 1}
noise: {brake: p}
define:
  gap: min(j - 1 if car[j] else vmax for j in range(1, vmax + 1))
  speed: max(0, min(v + 1, gap) - brake[0])
move: {by: speed, becomes: {v: speed}}
"""
