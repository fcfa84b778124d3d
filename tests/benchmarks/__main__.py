"""Run all benchmarks, or the named groups: python -m tests.benchmarks [GROUP ...]"""

import argparse
import compileall
import contextlib
import os
import platform
import sys
import tempfile

import ncca_tui
from tests.benchmarks import analyses, app, census, growth, models, peers, survey, sweeps

# The counts come first, because a child's peak memory is never less than its parent's size.
GROUPS = {
    "census": census.counts,
    "families": census.families,
    "largest": census.largest,
    "frontier": census.frontier,
    "link": app.link,
    "pictures": app.pictures,
    "tabs": app.tabs,
    "idle": app.idle,
    "screens": app.screens,
    "launch": peers.launch,
    "stepping": peers.stepping,
    "exact": peers.exact,
    "models": models.models,
    "moves": models.moves,
    "solver": models.solver,
    "survey": survey.survey,
    "sweeps": sweeps.sweeps,
    "analyses": analyses.analyses,
    "invariants": analyses.invariants,
    "range-16": analyses.range_16,
    "growth": growth.growth,
}


def main():
    parser = argparse.ArgumentParser("python -m tests.benchmarks")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    names = parser.parse_args().groups or list(GROUPS)
    if unknown := set(names) - set(GROUPS):
        parser.error(f"unknown group: {', '.join(unknown)}")
    # An installed package has its bytecode, as the peers do.
    compileall.compile_dir(os.path.dirname(ncca_tui.__file__), quiet=1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    missed = 0
    for name in names:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            os.environ |= {"NCCA_HOME": folder, "LC_ALL": "C.UTF-8"}
            for work, measured, target, met in GROUPS[name]():
                missed += met is not None and not met
                verdict = "" if met is None else "yes" if met else "NO"
                print(f"| {work} | {measured} | {target} | {verdict} |", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
