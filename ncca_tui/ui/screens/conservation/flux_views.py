"""The flux in other words, below the verdict: as moves of particles, and as a polynomial."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.particles.motion import Motion, moves_on_line
from ncca_tui.engine.particles.polynomial import latex, polynomial
from ncca_tui.render.export.tables import flux_file
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line
from ncca_tui.render.wording.conservation import shows_jumps
from ncca_tui.render.wording.jumps import describe_jumps
from ncca_tui.render.wording.motion import describe_motion
from ncca_tui.storage import files
from ncca_tui.ui.actions.asking import ask_path, file_stem
from ncca_tui.ui.keys import key
from ncca_tui.ui.widgets.subviews import Subview, SubviewPane

_MOVES_BESIDE_THE_FLUX = 6

Describe = Callable[[Page, Verdict], None]
Layout = Callable[[Describe, int, int], list[Line]]


class FluxView(Subview):
    """It writes below the verdict, in the screen's own layout."""

    def __init__(self, pane: SubviewPane, layout: Layout) -> None:
        super().__init__(pane)
        self._layout = layout

    def draw(self, width: int, height: int) -> list[Line]:
        return self._layout(self.describe, width, height)

    def describe(self, page: Page, verdict: Verdict) -> None:
        raise NotImplementedError

    @property
    def _flux(self) -> Flux | None:
        verdict = self.pane.verdict_job().result if self.rule.states.weighed else None
        return verdict.flux if verdict else None

    def require(self, action: str) -> None:
        self.pane.require_conserving("A flux")
        if not self._flux:
            self.rule.require_uniform_1d("a flux to list or export")
            raise InputError("This rule was proved without a table of its flux, so none is listed")

    async def action_export(self) -> None:
        flux = self._flux
        assert flux is not None

        def write(path: Path, overwrite: bool, _: Progress) -> None:
            files.write_text(path, flux_file(flux, path), overwrite)

        suffix = ".tex" if isinstance(self.pane.subview, PolynomialView) else ".csv"
        hint = "A table as .csv; for two states, .txt for SymPy or .tex for LaTeX."
        name = f"{file_stem(self.rule)}-flux{suffix}"
        await ask_path(self.shell, "Export the flux", hint, name, write)


class MotionView(FluxView):
    LABEL = "motion"
    BINDINGS = [key("c", "motion", "List every move of the particles", LABEL)]

    def describe(self, page: Page, verdict: Verdict) -> None:
        page.blank()
        job = self.pane.job("motion", partial(moves_on_line, self.rule))
        self.pane.when_done(page, job, partial(describe_motion, page, self.rule))

    def describe_briefly(self, page: Page, verdict: Verdict) -> None:
        """Write the particles' jumps, or their moves if those are few."""
        if shows_jumps(verdict):
            account = self.pane.job("jumps", partial(Motion.of, verdict.proved_rule))
            self.pane.when_done(page, account, partial(describe_jumps, page))
        elif verdict.flux:
            moves = self.pane.job("motion", partial(moves_on_line, self.rule)).result
            if moves and len(moves) <= _MOVES_BESIDE_THE_FLUX:
                describe_motion(page, self.rule, moves)

    def action_motion(self) -> None:
        self.pane.toggle(self)


class PolynomialView(FluxView):
    LABEL = "polynomial"
    BINDINGS = [key("p", "polynomial", "Write a two-state flux as a polynomial", LABEL)]

    def describe(self, page: Page, verdict: Verdict) -> None:
        page.heading("Flux across the boundary between x0 and x1; xm1 is the cell before x0")
        assert verdict.flux is not None
        job = self.pane.job("polynomial", partial(_polynomial_forms, verdict.flux))
        self.pane.when_done(page, job, page.fields)

    def require(self, action: str) -> None:
        if action == "polynomial" and self.rule.q != 2:
            raise InputError(f"A polynomial is for two states, and this rule has {self.rule.q}")
        super().require(action)

    def action_polynomial(self) -> None:
        self.pane.toggle(self)


def _polynomial_forms(flux: Flux, progress: Progress) -> list[tuple[str, str]]:
    return [("SymPy", str(polynomial(flux))), ("LaTeX", latex(flux))]
