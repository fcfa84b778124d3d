"""Each refusal runs in a process that has too little memory to do the work that it refuses."""

import resource
import subprocess
from pathlib import Path

import pytest

from tests.terminal import NCCA

MEMORY_CAP = 600 * 2**20
LINE = "states: 2\nradius: 1\n"
TABLE = "@RULE R\n@TABLE\nn_states:256\nneighborhood:Moore\nsymmetries:permute\n"
ALL = ",".join(map(str, range(256)))
LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(50))
FILES = {
    "states": ("states: 1000000000000\nradius: 1\nformula: x[0]", "states: 1,000,000,000,000"),
    "radius": ("states: 2\nradius: 999999999999\nformula: x[0]", "inputs"),
    "table": ("states: 2\nradius: 20\nwolfram: 5", "table entries"),
    "reach": ("states: 2\nneighborhood: [0, 999999999999]\nformula: x[0]", "distance"),
    "nesting": (LINE + "table: " + "[" * 100_000, "nesting depth"),
    "brackets": (LINE + "formula: " + "(" * 40_000 + "1" + ")" * 40_000, "nesting depth"),
    "aliases": (LAUGHS, "through aliases"),
    "power": (LINE + "formula: 9 ** 9 ** 9 ** 9 % 2", "digits in a number"),
    "start": (LINE + "wolfram: 1\ninitial: {width: 999999999999}", "cells in a configuration"),
    "bound.rule": (
        TABLE + f"var a={{{ALL}}}\nvar b=a\nvar c=a\na,a,b,b,c,c,0,0,0,1",
        "transitions",
    ),
    "permute.rule": (TABLE + "0,1,2,3,4,5,6,7,8,1\n" * 10_000, "transitions"),
}
COMMANDS = {
    "info 5,q=4000,n=4000": "table entries",
    "run 30 --width 999999999999": "cells in a configuration",
    "run life --width 99999 --height 99999": "cells in a configuration",
    "run 30 --steps 999999999999 --last": "steps",
    "run 30 --steps 99999999": "cells kept",
    "run life --init @huge.rle": "cells in a configuration",
    "info /dev/zero": "bytes in a file",
    "flow 184 --width 999999999999": "rings of a flow curve",
    "invariants 30 --range 999999999999": "inputs",
    "census 99999999999 99999999999": "states",
    "census 2 14 --sample 1": "flux words in a sample",
    "census 4000 60000": "table entries in a census",
}


def refusal(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    done = subprocess.run(
        [*NCCA, *arguments], capture_output=True, text=True, preexec_fn=cap, check=False
    )
    assert done.returncode == 3
    assert done.stdout == ""
    return done.stderr.partition("past the limit on ")[2]


@pytest.mark.parametrize("name", FILES)
def test_a_file_past_a_limit(name):
    text, limit = FILES[name]
    path = Path(name if "." in name else f"{name}.yaml")
    path.write_text(text)
    assert limit in refusal("info", path)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_past_a_limit(command):
    Path("huge.rle").write_text("x = 1, y = 1\n99999999999o99999999999$o!")
    assert COMMANDS[command] in refusal(*command.split())


def test_totals_and_formulas_do_not_overflow(ncca):
    big = 2**63 - 1
    Path("big.yaml").write_text(f"states: [0, {big}]\nradius: 1\nformula: x[1] * x[1] // {big}")
    assert ncca(
        "run", "big.yaml", "--init", f"{big} {big} 0 {big}", "--steps", 1, "--json"
    ).json == {
        "rows": [[big, big, 0, big], [big, 0, big, big]],
        "totals": [3 * big] * 2,
    }
    assert ncca("check", "big.yaml").status == 0
