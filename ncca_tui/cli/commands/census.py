import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from ncca_tui.cli import arguments
from ncca_tui.cli.output import YES, JsonList, Output
from ncca_tui.engine.automaton.numbering import table_texts
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.census.family import DEFAULT_SEED, MEMORY, Census, Count
from ncca_tui.engine.space.shapes import SHAPES


def configure(parser: ArgumentParser) -> None:
    whole = arguments.whole_number
    arguments.add_number(parser, "q", "Q", "states")
    add_family(parser)
    one_of = parser.add_mutually_exclusive_group().add_argument
    one_of("--list", action="store_true", help="print every rule, one a line")
    one_of("--sample", metavar="K", type=whole, help="print K uniformly random rules")
    one_of("--index", metavar="I", type=whole, help="print the rule with this index, from 0")
    arguments.add_number(parser, "--seed", "S", f"seed of the sample (default {DEFAULT_SEED})")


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
        return _print(output, family, family.tables(output.progress))
    if options.sample is not None:
        seed = DEFAULT_SEED if options.seed is None else options.seed
        return _print(output, family, family.draw(options.sample, seed, output.progress))
    if options.index is not None:
        table = family.rule(options.index, output.progress).body.table()
        return _print(output, family, [table[None]])
    return output.result(Count(family, family.count(output.progress)))


def _print(output: Output, family: Census, batches: Iterable[Cells]) -> int:
    """Print the rules as they come, one text a line or inside one JSON object."""
    rules = JsonList(output, "rules")
    for tables in batches:
        texts = table_texts(tables, family.q, family.neighborhood)
        if output.as_json:
            rules.extend(texts)
        elif texts:
            output.write("\n".join(texts) + "\n")
        sys.stdout.flush()
    if output.as_json:
        rules.close()
    return YES
