"""`ncca embed`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ncca_tui.cli import arguments
from ncca_tui.cli.output import STATUS_OF_ANSWER, Output
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import State
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.loading.cells import row_reader
from ncca_tui.engine.simulation.embedding import embed
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.simulation.subautomaton import check_embedding
from ncca_tui.render.wording.embedding import describe_embedding, describe_test
from ncca_tui.storage import rule_files


def configure(parser: ArgumentParser) -> None:
    arguments.add_rule(parser, "guest")
    add = parser.add_argument
    whole = arguments.whole_number
    add("host", metavar="HOST", help="the rule to run it in; --states and --values are the guest's")
    add("--max-block", metavar="M", type=whole, default=4, help="the largest block (default 4)")
    add("--max-steps", metavar="N", type=whole, default=4, help="the most host steps (default 4)")
    add("--encoding", metavar="0=00,1=01", help="test this encoding instead of searching")
    add("--steps", metavar="N", type=whole, help="with --encoding: host steps (default 1)")
    add("--shift", metavar="K", type=whole, help="with --encoding: blocks to shift (default 0)")


def execute(options: Namespace, output: Output) -> int:
    guest = arguments.load_rule(options, output, options.guest)
    host = rule_files.load(options.host)
    page = output.page()
    result: dict[str, Any]
    if options.encoding is not None:
        with located("--encoding"):
            encoding = _read_encoding(options.encoding, host)
        steps = 1 if options.steps is None else options.steps
        test = check_embedding(guest, host, encoding, steps, options.shift or 0, output.progress)
        describe_test(page, test)
        result = _as_json(test.holds, test.simulation) | {"counterexample": test.counterexample}
    elif options.steps is not None or options.shift is not None:
        raise InputError("--steps and --shift go with --encoding; a search takes --max-steps")
    else:
        search = embed(guest, host, options.max_block, options.max_steps, output.progress)
        describe_embedding(page, search)
        result = _as_json(search.found, search.simulation)
        result |= {key: getattr(search, key) for key in ("max_block", "max_steps", "stopped_at")}
    if output.as_json:
        output.json(result)
    else:
        output.show(page.lines)
    return STATUS_OF_ANSWER[result["found"]]


def _as_json(found: bool | None, simulation: Simulation | None) -> dict[str, Any]:
    keys = ("m", "n", "k", "encoding")
    return {"found": found} | {key: getattr(simulation, key, None) for key in keys}


def _read_encoding(text: str, host: Rule) -> dict[str, list[State]]:
    encoding = {}
    read = row_reader(host.states)
    for part in text.split(","):
        state, equals, block = map(str.strip, part.partition("="))
        if not equals or state in encoding:
            raise InputError(f"{quoted(part)} should be a new state and its block, such as 1=01")
        encoding[state] = [host.states[position] for position in read(block)]
    return encoding
