"""Counts, each in a process of its own so that its memory can be read."""

import json

from tests.benchmarks.measuring import duration, whole_process
from tests.terminal import NCCA

GB = 2**30


def count(q, n, *more):
    return whole_process(*NCCA, "census", str(q), str(n), "--json", *more)


def counts():
    for q, n, most in ((5, 3, 0.5), (6, 3, 5), (2, 7, 5), (7, 3, 60)):
        text, time, memory = count(q, n)
        assert json.loads(text.splitlines()[-1])["count"]
        measured = f"{duration(time)} and {memory / GB:.2f} GB"
        met = time < most and memory < 4 * GB
        yield f"`ncca census {q} {n}`", measured, f"under {duration(most)} and 4 GB", met


def families():
    for line, most in (
        ("5 3 --classes", 5),
        ("6 3 --reversible", 10),
        ("7 3 --reversible", 60),
        ("3 --on von-neumann", None),
        ("3 --on von-neumann-3d", None),
        ("7 --on von-neumann --symmetric", None),
    ):
        yield _family(line, most)


def largest():
    for line in ("2 --on moore", "4 --on von-neumann"):
        yield _family(line, None)


def _family(line, most):
    text, time, memory = whole_process(*NCCA, "census", *line.split(), "--json")
    assert json.loads(text.splitlines()[-1])["count"]
    measured = f"{duration(time)} and {memory / GB:.2f} GB"
    return (
        f"`ncca census {line}`",
        measured,
        f"under {duration(most)}" if most else "",
        most and time < most,
    )


def frontier():
    """The first shapes that are out of reach, and where the default budget ends them."""
    for q, n in ((8, 3), (4, 4), (3, 5)):
        text, time, memory = count(q, n)
        where = text.splitlines()[-1].partition("GB, ")[2].partition(";")[0]
        measured = f"stops {where}, after {duration(time)} and {memory / GB:.2f} GB"
        yield f"`ncca census {q} {n}`", measured, "under 4 GB", bool(where) and memory < 4 * GB
    for q, n in ((4, 5), (10, 3)):
        time = count(q, n, "--sample", "8")[1]
        yield f"`ncca census {q} {n} --sample 8`", duration(time), "", None
