"""A simulation and its encoding."""

from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.render.page import Page
from ncca_tui.render.text import plural
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.conservation import brief_grounds

_LONGEST_BLOCK = 40


def rescaling(result: Simulation) -> str:
    return f"m={result.m:,} n={result.n:,} k={result.k}"


def describe_host(page: Page, result: Simulation, verdict: Verdict) -> None:
    host = result.host
    known = brief_grounds(verdict, "the host")
    universal = result.construction == "universal"
    which = "the one fixed conserving rule" if universal else "a conserving host"
    page.answer(
        verdict.conserving,
        f"Runs inside {which}, with {host.q} states and {host.n} inputs.",
        f"{'Universal host' if universal else 'Theorem 4'}, {rescaling(result)}. {known}",
    )


def describe_encoding(page: Page, result: Simulation) -> None:
    page.heading(f"Encoding: each state becomes {plural(result.m, 'host cell')}")

    def entry(state: int) -> str:
        cells = terms.word(result.host.states, result.blocks[state, :_LONGEST_BLOCK].tolist())
        return (
            f"{result.guest.states.captions[state]} → {cells}{' …' * (result.m > _LONGEST_BLOCK)}"
        )

    page.columns(map(entry, range(result.guest.q)), result.guest.q)
    turn = f", then rotate left by {plural(result.k, 'block')}" if result.k else ""
    cut = " --json has the whole blocks." if result.m > _LONGEST_BLOCK else ""
    page.text(f"For one guest step, run the host {plural(result.n, 'step')}{turn}.{cut}", "muted")
