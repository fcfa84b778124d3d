"""The verdicts on several named quantities, and where to go from a no."""

from ncca_tui.engine.conservation.quantities import Verdicts
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.render.page import Page
from ncca_tui.render.text import shorten
from ncca_tui.render.wording.conservation import describe_no, grounds, scope_of_yes

_WORDS = {True: "never changes", False: "is not conserved", None: "is undecided. This is not a yes"}


def by_name(verdicts: Verdicts) -> list[tuple[str, Verdict]]:
    total = [] if verdicts.total is None else [("the total", verdicts.total)]
    return [*total, *((shorten(name, 200), each) for name, each in verdicts.named.items())]


def describe_each(page: Page, verdicts: Verdicts) -> None:
    """Give a line to each, and say how they are known once for all that are known alike."""
    listed = by_name(verdicts)
    for at, (name, verdict) in enumerate(listed):
        words = _WORDS[verdict.conserving]
        if verdict.on_average and verdict.conserving is not None:
            words = f"is {'' if verdict else 'not '}kept on average"
        modulo = f" modulo {verdict.modulus}" * bool(
            verdict.modulus and verdict.conserving is not None
        )
        is_last = at + 1 == len(listed) or grounds(listed[at + 1][1]) != grounds(verdict)
        page.answer(
            verdict.conserving,
            f"{name} {words}{modulo}{scope_of_yes(verdict)}.",
            grounds(verdict) * is_last,
        )


def describe_verdicts(page: Page, verdicts: Verdicts) -> None:
    describe_each(page, verdicts)
    for name, verdict in by_name(verdicts):
        if verdict.witness:
            describe_no(page, verdict.witness, f" for {shorten(name, 40)}")
