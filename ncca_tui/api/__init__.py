"""The one list of public names. The functions take and give states as users see them."""

from ncca_tui.api import notebook  # noqa: F401
from ncca_tui.api.census import canonical, check_reversible, conjugate, mirror, neighbors
from ncca_tui.api.conservation import check, check_theorem, invariants, relabel, trend
from ncca_tui.api.constructions import check_embedding, complete, embed, rescale, simulate
from ncca_tui.api.finding import compose, inverse, repair, survey
from ncca_tui.api.measuring import measure
from ncca_tui.api.particles import flow, flux_polynomial, motion
from ncca_tui.api.rules import from_function, from_table, load, save
from ncca_tui.api.runs import picture, run
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, LimitError, NccaError, NotApplicableError
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.completion.completion import Completion
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.theorems import TheoremTest
from ncca_tui.engine.conservation.trend import Trend
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.measuring.flow.curve import Curve
from ncca_tui.engine.measuring.flow.overlays import Curves
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.particles.motion import Move
from ncca_tui.engine.relabel.decision import Relabelling
from ncca_tui.engine.repair.repair import Repair
from ncca_tui.engine.rewriting.reversibility import Reversibility
from ncca_tui.engine.simulation.embedding import Embedding
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.simulation.subautomaton import EmbeddingTest
from ncca_tui.engine.space.neighborhood import Neighborhood

__all__ = [
    "Census",
    "Completion",
    "Curve",
    "Curves",
    "Embedding",
    "EmbeddingTest",
    "Flux",
    "InputError",
    "Invariant",
    "LimitError",
    "Move",
    "NccaError",
    "Neighborhood",
    "NotApplicableError",
    "Relabelling",
    "Repair",
    "Reversibility",
    "Rule",
    "Simulation",
    "States",
    "TheoremTest",
    "Trend",
    "Verdict",
    "Witness",
    "canonical",
    "check",
    "check_embedding",
    "check_reversible",
    "check_theorem",
    "complete",
    "compose",
    "conjugate",
    "embed",
    "flow",
    "flux_polynomial",
    "from_function",
    "from_table",
    "invariants",
    "inverse",
    "load",
    "measure",
    "mirror",
    "motion",
    "neighbors",
    "picture",
    "relabel",
    "repair",
    "rescale",
    "run",
    "save",
    "simulate",
    "survey",
    "trend",
]
