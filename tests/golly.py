"""Running the installed bgolly. The benchmarks use it too."""

import itertools
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np

RULES = Path("/usr/share/golly/Rules")
PATTERNS = RULES.with_name("Patterns")
INSTALLED = bool(shutil.which("bgolly")) and RULES.is_dir()
SYMBOLS = [".", *(a + b for a in ["", *"pqrstuvwxy"] for b in "ABCDEFGHIJKLMNOPQRSTUVWX")]


def rle(grid, rule, corner=(0, 0)):
    rows = (
        "".join(f"{len(list(run))}{SYMBOLS[state]}" for state, run in itertools.groupby(row))
        for row in grid.tolist()
    )
    head = (
        f"#CXRLE Pos={corner[1]},{corner[0]}\nx = {grid.shape[1]}, y = {len(grid)}, rule = {rule}"
    )
    return head + "\n" + "$\n".join(rows) + "!\n"


def on_torus(grid, rule):
    height, width = grid.shape
    return rle(grid, f"{rule}:T{width},{height}", (-(height // 2), -(width // 2)))


def cells_of(text):
    rows = [[]]
    data = "".join(line for line in text.splitlines() if line[:1] not in "#x" or "=" not in line)
    for count, symbol in re.findall(r"(\d*)([p-y]?[A-X]|[.bo$])", data):
        if symbol == "$":
            rows += [[] for _ in range(int(count or 1))]
        else:
            state = SYMBOLS.index({"b": ".", "o": "A"}.get(symbol, symbol))
            rows[-1] += [state] * int(count or 1)
    width = max(map(len, rows))
    return cropped(np.array([row + [0] * (width - len(row)) for row in rows], int))


def cropped(grid):
    """bgolly writes only the box around the live cells."""
    rows, columns = np.nonzero(grid)
    if not rows.size:
        return []
    return grid[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1].tolist()


def run_file(pattern, steps, algorithm, rules=None):
    """A pattern file after some steps, cropped."""
    options = ["-a", algorithm, "-s", f"{rules or Path.cwd()}/", "-m", str(steps), "-o", "out.rle"]
    subprocess.run(["bgolly", "-q", "-q", *options, pattern], check=True, capture_output=True)
    return cells_of(Path("out.rle").read_text())


def tree_after(pattern, steps, algorithm):
    """The path of a pattern after some steps, as a Macrocell file, which keeps its place."""
    options = ["-a", algorithm, "-s", f"{RULES}/", "-m", str(steps), "-o", "out.mc"]
    subprocess.run(["bgolly", "-q", "-q", *options, pattern], check=True, capture_output=True)
    return Path("out.mc")


def step(path, grid, steps):
    """The grid after some steps of a .rule file on a torus, cropped."""
    path = Path(path).absolute()
    Path("in.rle").write_text(on_torus(grid, path.stem))
    options = ["-a", "RuleLoader", "-s", f"{path.parent}/", "-m", str(steps), "-o", "out.rle"]
    subprocess.run(["bgolly", "-q", "-q", *options, "in.rle"], check=True, capture_output=True)
    return cells_of(Path("out.rle").read_text())
