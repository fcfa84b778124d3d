"""Any result, in the words that its command uses."""

from typing import Any

from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span


def describe(page: Page, result: Any, progress: Progress = silent) -> None:
    """Write a result on the page, and import no wording or analysis that it does not need."""
    match type(result).__name__:
        case "Rule":
            from ncca_tui.engine.automaton.numbering import wolfram_number
            from ncca_tui.render.wording import rule

            rule.describe_rule(page, result, wolfram_number(result))
            rule.describe_table(page, result)
        case "Summary":
            from ncca_tui.render.wording import summary

            summary.describe_summary(page, result)
        case "Verdict":
            from ncca_tui.render.wording import conservation

            conservation.describe_verdict(page, result, progress)
            if result.witness and not (result.modulus or result.on_average or result.quantity):
                from ncca_tui.engine.relabel.alternatives import whatever_is_conserved
                from ncca_tui.render.wording.laws.relabel import describe_alternative

                page.heading("What it does conserve")
                describe_alternative(page, whatever_is_conserved(result.rule, progress))
        case "Verdicts":
            from ncca_tui.render.wording import conservation
            from ncca_tui.render.wording.laws import quantities

            quantities.describe_verdicts(page, result)
            conservation.describe_ends(page, result, result.passages(progress))
        case "Witness":
            from ncca_tui.render.wording import conservation

            conservation.describe_witness(page, result)
        case "Flux":
            from ncca_tui.render.wording import conservation

            conservation.describe_flux(page, result)
        case "TheoremTest":
            from ncca_tui.render.wording import conservation

            conservation.describe_theorem(page, result)
        case "Trend":
            from ncca_tui.render.wording import motion

            page.text(motion.trend_sentence(result))
        case "Moves":
            from ncca_tui.render.wording import motion

            motion.describe_motion(page, result.rule, result)
        case "Curve" | "Curves" | "Measurement":
            from ncca_tui.render.reports import report_of
            from ncca_tui.render.wording.measurement import stored_sentence

            report = report_of(result)
            report.describe(page, report.pictures())
            page.text(stored_sentence(report.stored), "muted")
        case "Points":
            describe(page, result.measurement)
        case "Relabelling":
            from ncca_tui.render.wording.laws import relabel

            relabel.describe_relabelling(page, result)
        case "Invariant":
            from ncca_tui.render.wording.laws import invariants

            invariants.describe_invariant(page, result, Span(""))
        case "Basis":
            from ncca_tui.render.wording.laws import invariants

            invariants.describe_invariants(page, result, result.scope)
            page.text(result.note, "muted")
        case "Completion":
            from ncca_tui.render.wording.constructions import completion

            completion.describe_completion(page, result)
        case "Repair":
            from ncca_tui.render.wording.constructions import repair

            repair.describe_repair(page, result)
            repair.describe_changes(page, result)
        case "Simulation":
            from ncca_tui.engine.conservation.verdict import check
            from ncca_tui.render.wording.constructions import simulation

            if result.construction:
                simulation.describe_host(page, result, check(result.host, progress))
            simulation.describe_encoding(page, result)
        case "Embedding":
            from ncca_tui.render.wording.constructions import embedding

            embedding.describe_embedding(page, result)
        case "EmbeddingTest":
            from ncca_tui.render.wording.constructions import embedding

            embedding.describe_test(page, result)
        case "Count":
            from ncca_tui.render.wording import census

            census.describe_count(page, result.family, result.count)
        case "Reversibility":
            from ncca_tui.render.wording import census

            page.text(f"Reversible: {census.reversibility_line(result)}.")
        case "NotReversibleError":
            from ncca_tui.render.wording import census

            grounds = f"Reversible: {census.reversibility_line(result.found)}."
            page.answer(False, "It has no inverse.", grounds)
        case unknown:
            raise TypeError(f"there are no words for {unknown}")
