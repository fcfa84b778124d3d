"""A completion, and the paper's procedure stage by stage."""

from collections.abc import Sequence

from ncca_tui.engine.completion.by_surplus import Stage
from ncca_tui.engine.completion.completion import Completion
from ncca_tui.render.page import Page
from ncca_tui.render.rings import CellWriter
from ncca_tui.render.text import Line, Span, plural
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.conservation import brief_grounds

_STEPS = {
    "start": "start",
    "set aside": "1 set aside",
    "apply": "2 apply rule",
    "put back": "3 put back",
    "push": "4 push left",
    "finish": "5 result",
}


def describe_completion(page: Page, result: Completion) -> None:
    rule = result.rule
    old = result.original
    states = f"0..{rule.q - 1}"
    if result.gaps:
        gaps = f"{'gaps' if len(result.gaps) > 1 else 'gap'} {terms.listing(result.gaps, 8)}"
        headline = f"Completed to the states {states}, filling the {gaps}."
    else:
        headline = f"There are no gaps to fill: the states are {states}."
    if result.offset:
        headline += f" Old values are shifted by {result.offset:+}."
    span = old.neighborhood.extent[0] if old.dimension == 1 else old.n
    inputs = (
        f"still {plural(span, 'input')}" if rule.n == span else f"{rule.n:,} inputs, up from {span}"
    )
    known = brief_grounds(result.verdict, "it")
    method = f"{result.method.title()} method" if old.dimension == 1 else "Integer program"
    grounds = f"{method}: {inputs}. {known}" if result.gaps else known
    page.answer(result.verdict.conserving, headline, grounds)


def stage_lines(result: Completion, stages: Sequence[Stage], page: Page) -> list[Line]:
    """Draw a line for each stage so far. Cells above M, and amounts set aside, stand out."""
    writer = CellWriter(result.rule, page.look)
    top = result.rule.q - 1
    width = max(writer.cell_width, len(str(2 * top)) + 1)
    pad = Span(" " * (width - writer.cell_width))
    lines = []
    for stage in stages:
        line = [Span(f"{_STEPS[stage.action]:14}", "strong" if stage is stages[-1] else "muted")]
        for value in stage.values.tolist():
            line += (
                [Span(f"{value}!".rjust(width), "no")] if value > top else [pad, writer.cell(value)]
            )
        aside = 0 if stage.aside is None else int(stage.aside.sum())
        plus_aside = f" + {aside}" if aside else ""
        lines.append([*line, Span(f"  sum {int(stage.values.sum())}{plus_aside}")])
        if stage.action == "set aside" and stage.aside is not None:
            amounts = "".join(f"{amount or '·'} ".rjust(width) for amount in stage.aside.tolist())
            lines.append([Span(f"{'  kept aside':14}{amounts}", "muted")])
    return lines


def explain_stage(result: Completion, stage: Stage) -> str:
    top = result.rule.q - 1
    left = result.original.neighborhood.left
    shift = plural(left, "cell")
    over = int((stage.values > top).sum())
    surplus = f"Cells above {top} are marked with !." if over else f"No cell is above {top}."
    why = f" The proof needs a rule that only looks right, so the ring is shifted {shift} left."
    shifted = why if left else ""
    back = f", shifted back {shift}" if left else ""
    return {
        "start": "The ring holds new states, which the original rule cannot read.",
        "set aside": "Step 1. Each new state is taken out and kept aside, which leaves 0.",
        "apply": f"Step 2. The original rule takes one step, and keeps the sum.{shifted}",
        "put back": f"Step 3. What was set aside goes back where it came from. {surplus}",
        "push": f"Step 4. Whatever is above {top} moves one cell left, until none is. (The paper "
        f"stops after r rounds, which can be too soon.) {surplus}",
        "finish": f"Step 5. This is the next ring{back}: every cell is in 0..{top}, "
        "and the sum is the same.",
    }[stage.action]
