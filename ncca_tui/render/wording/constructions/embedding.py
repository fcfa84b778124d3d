"""The search for an embedding, and the test of a given one."""

from ncca_tui.engine.simulation.embedding import Embedding
from ncca_tui.engine.simulation.subautomaton import EmbeddingTest
from ncca_tui.render.page import Page
from ncca_tui.render.text import plural
from ncca_tui.render.wording.constructions.simulation import describe_encoding, rescaling


def describe_embedding(page: Page, result: Embedding) -> None:
    guest = result.guest.name
    host = result.host.name
    found = result.simulation
    if found:
        grounds = "Exact: every neighbourhood was tried. No smaller m works within the bounds."
        page.answer(True, f"{host} runs {guest} with {rescaling(found)}.", grounds)
        describe_encoding(page, found)
    elif result.stopped_at:
        m, n = result.stopped_at
        searched = f"Every m below {m} was searched with n up to {result.max_steps}. "
        smaller = searched if m > 1 else ""
        page.answer(None, "Undecided.", f"The budget ran out at m={m} n={n}. {smaller}")
    else:
        page.answer(
            False,
            f"{host} does not run {guest} within these bounds.",
            f"Exact for blocks of up to {plural(result.max_block, 'cell')}, up to "
            f"{plural(result.max_steps, 'step')} and every shift. Larger ones were not searched.",
        )


def describe_test(page: Page, test: EmbeddingTest) -> None:
    simulation = test.simulation
    claim = f"{simulation.guest.name} a sub-automaton of {simulation.host.name}"
    example = test.counterexample
    if example is None:
        grounds = f"Exact: all {plural(test.cases, 'neighbourhood')} were tried."
        page.answer(True, f"This encoding makes {claim}, with {rescaling(simulation)}.", grounds)
        return
    page.answer(False, f"This encoding does not make {claim}.", "Exact: here is a counterexample.")
    page.blank()
    names = {"guest": "Guest", "expected": "Next, encoded", "found": "The host gives"}
    page.fields([(names[key], str(cells).replace(",", "")[1:-1]) for key, cells in example.items()])
