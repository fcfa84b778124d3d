"""The sizes past which work is refused or an answer stays open, as listed in docs/limits.md."""

import math
from typing import NamedTuple

from ncca_tui.engine.base.errors import LimitError


class Limit(NamedTuple):
    name: str
    most: int

    def enforce(self, asked: int, advice: str = "") -> None:
        if asked > self.most:
            raise self.error(readable(asked), advice)

    def error(self, asked: str, advice: str = "") -> LimitError:
        message = f"past the limit on {self.name}: {asked} asked for, {self.most:,} allowed"
        return LimitError(f"{message}; {advice}" if advice else message)


def readable(number: int) -> str:
    """Write a count with digit groups, or its order of magnitude if it is huge.

    >>> readable(134217728), readable(4**100)
    ('134,217,728', 'about 10^60')
    """
    return f"{number:,}" if number < 10**24 else f"about 10^{round(math.log10(number))}"


STATES = Limit("states", 4096)
TABLE_ENTRIES = Limit("table entries", 2**27)
FUNCTION_CALLS = Limit("table entries from a Python function", 2**24)
TABLE_AXES = Limit("axes of a table in Python", 64)
NUMBERED_ENTRIES = Limit("table entries behind a Wolfram number in Python", 2**22)
INPUTS = Limit("inputs", 2**16)
REACH = Limit("the distance to a neighbour", 2**16)
DIMENSIONS = Limit("dimensions", 16)
NUMBER_DIGITS = Limit("digits in a number", 1000)
CELLS = Limit("cells in a configuration", 2**26)
SHOWN_CELLS = Limit("cells in a configuration in the app", 2**22)
KEPT_CELLS = Limit("cells kept from one run", 2**27)
STEPS = Limit("steps", 10**8)
CELL_UPDATES = Limit("cell updates in one run", 10**12)
MARGIN_UPDATES = Limit("cell updates for which a pattern is given room", 2**32)
BLOCK_CELLS = Limit("cells in a block", 2**16)
RESCALED_STEPS = Limit("steps in a rescaling", 2**12)
CENSUS_ENTRIES = Limit("table entries in a census", 2**14)
SHAPE_ENTRIES = Limit("table entries in a census on a shape", 2**16)
COMPOSED_ENTRIES = Limit("table entries behind an inverse or a composition", 2**25)
COUNTED_WORDS = Limit("flux words in a count", 128)
SAMPLED_WORDS = Limit("flux words in a sample", 2**11 - 1)
MUTATED_ENTRIES = Limit("table entries in a mutation", 2**18)
PARTICLES = Limit("particles in a cell", 2**16)
DESCRIBED_ENTRIES = Limit("table entries behind a list of moves or an exported flux", 2**20)
JUMP_ENTRIES = Limit("table entries behind the jumps of a rule that the solver cannot read", 2**25)
ORDERED_REACH = Limit("cells spanned by a rule on a line whose jumps are listed", 2**12)
MOVES = Limit("moves in a list", 2000)
POLYNOMIAL_TERMS = Limit("terms in a polynomial", 2000)
FLOW_CELLS = Limit("cells in all the rings of a flow curve", 2**23)
FLOW_PLACES = Limit("particles on a ring of a flow curve", 10**9 - 1)
FLOW_VALUES = Limit("the size of a state in a flow curve", 10**9)
UNKNOWNS = Limit("windows in a search for invariants", 2**20)
INVARIANT_CELLS = Limit("cells in the equations of that search", 2**28)
FREE_UNKNOWNS = Limit("unknowns that peeling leaves in it", 14_000)
INVARIANTS = Limit("invariants in a basis", 2**11)
INVARIANT_TERMS = Limit("terms in a basis of invariants", 2**22)
AVERAGED_DRAWS = Limit("cases of the draws that one cell is averaged over", 2**12)
PIXELS = Limit("pixels in an export", 2**28)
GIF_SIDE = Limit("pixels along a GIF", 2**16 - 1)
GIF_COLORS = Limit("colours in a frame of a GIF", 256)
TYPESET_ENTRIES = Limit("table entries in LaTeX", 2**12)
SVG_SHAPES = Limit("rectangles in an SVG", 2**21)
COPIED_CHARACTERS = Limit("characters on the clipboard", 70_000)
TRANSITIONS = Limit("transitions in a Golly table, once written out", 2**18)
FORMULA_TERMS = Limit("symbols in a formula", 10**5)
UNROLLED_TERMS = Limit("terms in a formula, once unrolled", 2 * 10**5)
COMPUTED_INDEX = Limit("values of a computed index or argument", 4096)
TRIED_INPUTS = Limit("cases of a boundary, or of a fault in a quantity", 2**22)
SWEPT_POINTS = Limit("points in a sweep", 10**4)
MEASURED_RUNS = Limit("runs in a measurement", 2**18)
VIEW_VALUES = Limit("values in all the views of a measurement", 2**23)
HISTOGRAM_VALUES = Limit("different values in a histogram", 2**16)
OBSERVED_DIGITS = Limit("digits that the value of an observable may have", 100)
CORRELATED_VALUES = Limit("the size of a value in a correlation", 10**5)
TOTAL_SEARCH = Limit("steps in the search for a start with a given total", 2**30)
FLOW_CURVES = Limit("flow curves on one plot", 32)
FLOW_PROOF_SECONDS = Limit("the solver's seconds before a flow is watched instead", 3)
MOVE_JUMPS = Limit("kinds of jump in a move", 1024)
RIVALS = Limit("kinds of jump in a move with random clashes", 32)
DRAWN_VALUES = Limit("values of one noise", 256)
SUBSTEP_READS = Limit("cells that one substep reads for one result of the whole step", 1048576)
COMPOSED_READS = Limit("cells that all substeps read for one result, in an analysis", 2**16)
SUBSTEP_JUMP_WORK = Limit("cells that substeps read times their possible jumps", 2**15)
SOLVER_TERMS = Limit("terms in one question to the solver", 10**6)
SOLVER_BYTES = Limit("bytes of memory for the solver", 10**9)
PROGRAM_ENTRIES = Limit("table entries in an integer program", 2**19)
SCHEDULED_BODIES = Limit("bodies in a schedule, over its period and tile", 4096)
FILE_BYTES = Limit("bytes in a file", 16 * 2**20)
NESTING = Limit("nesting depth", 64)
EXPANDED_NODES = Limit("YAML nodes reached through aliases", 10**6)
EXPRESSED_ENTRIES = Limit("entries of a bare table that the solver reads", 2**16)
PRINTED_NUMBER_ENTRIES = Limit("table entries behind a printed Wolfram number", 2**20)
WATCHED_CELLS = Limit("cells of a run in the app whose orbit is watched", 2**15)
UNROLLED_NESTING = Limit("nesting depth of the operations in one formula", 200)
GAP_SEARCH_STEPS = Limit("steps in the search for a table's gaps", 2 * 10**6)
SAMPLING_DOUBLINGS = Limit("doublings of the time that a sample may take", 15)
SHAPE_NUMBERS = Limit("the size of a bound in a census on a shape", 2**13)
COLLISION_READS = Limit("cells read in the search for two rings with one successor", 2**22)
PAIR_EDGES = Limit("edges in the graph that decides reversibility", 2**23)
SETTLING_DOUBLINGS = Limit("doublings of a flow's run that has not settled", 4)
SETTLING_UPDATES = Limit("further cell updates for runs that have not settled", 2**30)
WITNESS_READS = Limit("cells read in the search for the smallest counterexample", 2**28)
TREND_WORDS = Limit("words in the test of whether a total can rise", 2**22)
TREND_STEPS = Limit("steps in the test of whether a total can rise", 2**29)
GOLLY_STATES = Limit("states in a Golly rule", 256)
RUN_LENGTH_DIGITS = Limit("digits in a pattern's run length", 12)
GLANCE_RANGE = Limit("the range of the quick look for what else is conserved", 6)
GLANCE_WINDOWS = Limit("windows in that quick look", 2**10)
GLANCE_INPUTS = Limit("inputs of a rule that gets that quick look", 32)
GLANCE_STATES = Limit("states of a rule that gets that quick look", 256)
GLANCE_SECONDS = Limit("seconds for that quick look", 1)
APP_GLANCE_SECONDS = Limit("seconds for that quick look in the app", 5)
ENDS_SECONDS = Limit("the solver's seconds to tell what passes the ends", 3)
EDITOR_SECONDS = Limit("the solver's seconds for the editor's live verdict", 3)
EDITOR_ROWS = Limit("rows of a table that the editor spells out", 4096)
LABELLING_STEPS = Limit("steps in the search for the smallest labelling", 1_500_000)
EMBEDDING_READS = Limit("cells read in the search for an embedding", 4 * 10**9)
EMBEDDING_BLOCKS = Limit("blocks of one length in the search for an embedding", 2**22)
COMPILED_BITS = Limit("bits that a guest of the universal rule reads", 22)
STORED_BYTES = Limit("bytes of stored points", 2**27)
JOBS = Limit("jobs", 256)
SCENE_CELLS = Limit("cells in the search for a counterexample in the open", 2**16)
DRAWN_WITNESS_CELLS = Limit("cells of a counterexample that is drawn", 2000)
