"""Any result, in the words that its command uses."""

from ncca_tui.engine.automaton.numbering import wolfram_number
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.completion.completion import Completion
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.theorems import TheoremTest
from ncca_tui.engine.conservation.trend import Trend
from ncca_tui.engine.conservation.verdict import Verdict, check
from ncca_tui.engine.measuring.flow import Curve
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.relabel.decision import Relabelling
from ncca_tui.engine.relabel.invariants import Invariant
from ncca_tui.engine.repair.repair import Repair
from ncca_tui.engine.rewriting.reversibility import Reversibility
from ncca_tui.engine.simulation.embedding import Embedding
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.simulation.subautomaton import EmbeddingTest
from ncca_tui.render.page import Page
from ncca_tui.render.wording import (
    census,
    completion,
    conservation,
    embedding,
    flow,
    invariants,
    motion,
    relabel,
    repair,
    rule,
    simulation,
)

_PLOT_LINES = 22


def describe(page: Page, result: object) -> None:
    match result:
        case Rule():
            rule.describe_rule(page, result, wolfram_number(result))
            rule.describe_table(page, result)
        case Verdict():
            conservation.describe_verdict(page, result)
        case Witness():
            conservation.describe_witness(page, result)
        case Flux():
            conservation.describe_flux(page, result)
        case TheoremTest():
            conservation.describe_theorem(page, result)
        case Trend():
            page.text(motion.trend_sentence(result))
        case Curve():
            flow.describe_flow(page, result, _PLOT_LINES)
        case Relabelling():
            relabel.describe_relabelling(page, result)
        case Invariant():
            page.text(invariants.formula(result))
        case Completion():
            completion.describe_completion(page, result)
        case Repair():
            repair.describe_repair(page, result)
            repair.describe_changes(page, result)
        case Simulation():
            if result.construction:
                simulation.describe_host(page, result, check(result.host))
            simulation.describe_encoding(page, result)
        case Embedding():
            embedding.describe_embedding(page, result)
        case EmbeddingTest():
            embedding.describe_test(page, result)
        case Reversibility():
            page.text(f"Reversible: {census.reversibility_line(result)}.")
        case _:
            raise TypeError(f"there are no words for {type(result).__name__}")
