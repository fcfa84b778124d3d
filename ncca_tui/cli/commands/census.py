"""`ncca census`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, Output
from ncca_tui.engine.automaton.numbering import table_texts
from ncca_tui.engine.automaton.shapes import SHAPES
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.census.family import MEMORY, Census
from ncca_tui.render.wording.census import describe_count


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    whole = arguments.whole_number
    add("q", metavar="Q", type=whole, help="states")
    add_family(parser)
    one_of = parser.add_mutually_exclusive_group().add_argument
    one_of("--list", action="store_true", help="print every rule, one a line")
    one_of("--sample", metavar="K", type=whole, help="print K uniformly random rules")
    one_of("--index", metavar="I", type=whole, help="print the rule with this index, from 0")
    add("--seed", metavar="S", type=whole, help="seed of the sample (default 0)")


def add_family(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("n", metavar="N", type=arguments.whole_number, nargs="?", help="adjacent inputs on a line")
    add("--on", metavar="SHAPE", help=f"in place of N: {', '.join(SHAPES)}, or points as in C.N.E")
    add("--symmetric", action="store_true", help="only rules that the shape's rotations keep")
    add("--classes", action="store_true", help="one rule for each class under mirrors and x → M-x")
    add("--reversible", action="store_true", help="only the reversible rules")
    budget = f"the memory that a count may take (default {MEMORY / 2**30:g})"
    add("--memory", metavar="GB", type=arguments.fraction, default=MEMORY / 2**30, help=budget)


def family_of(options: Namespace, q: int) -> Census:
    if (options.n is None) == (options.on is None):
        raise InputError("give either the number of inputs N, or a shape with --on")
    if not 0 < options.memory < 2**30:
        raise InputError("--memory must be a positive number of gigabytes")
    filters = {key: getattr(options, key) for key in ("on", "symmetric", "classes", "reversible")}
    return Census(q, options.n or 0, memory=int(options.memory * 2**30), **filters)


def execute(options: Namespace, output: Output) -> int:
    if options.seed is not None and options.sample is None:
        raise InputError("--seed goes with --sample")
    if options.index is not None and (options.classes or options.reversible):
        raise InputError("--index counts all rules, so it takes no filter")
    family = family_of(options, options.q)
    if options.list:
        _print(output, family, family.tables(output.progress))
    elif options.sample is not None:
        drawn = family.draw(options.sample, options.seed or 0, output.progress)
        _print(output, family, drawn)
    elif options.index is not None:
        _print(output, family, [family.rule(options.index, output.progress).body.table()[None]])
    elif output.as_json:
        output.json({"count": family.count(output.progress)})
    else:
        page = output.page()
        describe_count(page, family, family.count(output.progress))
        output.show(page.lines)
    return YES


def _print(output: Output, family: Census, batches: Iterable[Cells]) -> None:
    """One rule text a line. With --json they are one object, which is streamed all the same."""
    opening = '{"rules": ['
    for tables in batches:
        texts = table_texts(tables, family.q, family.neighborhood)
        if not texts:
            continue
        if output.as_json:
            output.write(opening + ", ".join(f'"{text}"' for text in texts))
            opening = ", "
        else:
            output.write("\n".join(texts) + "\n")
        sys.stdout.flush()
    if output.as_json:
        output.write(opening.removeprefix(", ") + "]}\n")
