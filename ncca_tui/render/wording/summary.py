"""What `ncca info` says of a rule."""

from ncca_tui.engine.summary import Summary
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span
from ncca_tui.render.wording.census import inverse_sentence, reversibility_line
from ncca_tui.render.wording.motion import describe_motion, trend_sentence
from ncca_tui.render.wording.rule import describe_rule


def describe_summary(page: Page, summary: Summary) -> None:
    describe_rule(page, summary.rule, summary.wolfram)
    if summary.map:
        page.heading("For Golly")
        # Unwrapped, so that it can be copied in one piece.
        page.lines.append([Span(summary.map)])
    if summary.reversibility is not None:
        page.heading("Behaviour")
        page.text(f"Reversible: {reversibility_line(summary.reversibility)}.")
    if summary.inverse is not None:
        page.text(inverse_sentence(summary.inverse))
    if summary.trend is not None:
        page.text(trend_sentence(summary.trend))
    if summary.moves is not None:
        describe_motion(page, summary.rule, summary.moves)
