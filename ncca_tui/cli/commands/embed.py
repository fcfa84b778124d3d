from argparse import ArgumentParser, Namespace

from ncca_tui.cli import arguments
from ncca_tui.cli.arguments import add_number
from ncca_tui.cli.output import Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.loading.cells import row_reader
from ncca_tui.engine.simulation.embedding import DEFAULT_MAX_BLOCK, DEFAULT_MAX_STEPS, embed
from ncca_tui.engine.simulation.simulation import DEFAULT_SHIFT, DEFAULT_STEPS
from ncca_tui.engine.simulation.subautomaton import check_embedding
from ncca_tui.storage import rule_files


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser, "guest")
    add = parser.add_argument
    add("host", metavar="HOST", help="the rule to run it in; --states and --values are the guest's")
    add_number(parser, "--max-block", "M", "the largest block", default=DEFAULT_MAX_BLOCK)
    add_number(parser, "--max-steps", "N", "the most host steps", default=DEFAULT_MAX_STEPS)
    add("--encoding", metavar="0=00,1=01", help="test this encoding instead of searching")
    add_number(parser, "--steps", "N", f"with --encoding: host steps (default {DEFAULT_STEPS})")
    add_number(parser, "--shift", "K", f"with --encoding: block shift (default {DEFAULT_SHIFT})")


def execute(options: Namespace, output: Output) -> int:
    guest = arguments.load_rule(options, output, options.guest)
    host = rule_files.load(options.host)
    if options.encoding is not None:
        with located("--encoding"):
            encoding = _read_encoding(options.encoding, host)
        steps = DEFAULT_STEPS if options.steps is None else options.steps
        shift = DEFAULT_SHIFT if options.shift is None else options.shift
        test = check_embedding(guest, host, encoding, steps, shift, output.progress)
        return output.result(test, test.holds)
    if options.steps is not None or options.shift is not None:
        raise InputError("--steps and --shift go with --encoding; a search takes --max-steps")
    search = embed(guest, host, options.max_block, options.max_steps, output.progress)
    return output.result(search, search.found)


def _read_encoding(text: str, host: Rule) -> dict[str, list[State]]:
    encoding = {}
    read = row_reader(host.states)
    for part in text.split(","):
        state, equals, block = map(str.strip, part.partition("="))
        if not equals or state in encoding:
            raise InputError(f"{quoted(part)} should be a new state and its block, such as 1=01")
        encoding[state] = [host.states[position] for position in read(block)]
    return encoding
