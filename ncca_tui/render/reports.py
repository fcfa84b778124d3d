"""One form for flow curves and measurements, from which come words, tables, plots and a screen."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.measuring.flow.curve import Curve, FlowPlan
from ncca_tui.engine.measuring.flow.overlays import Curves, Subject
from ncca_tui.engine.measuring.points.measurement import Measurement
from ncca_tui.engine.measuring.points.setups import Chosen
from ncca_tui.render.export import measured
from ncca_tui.render.page import Page
from ncca_tui.render.plots.of_flow import labels_of, overlay_chart
from ncca_tui.render.plots.of_sweeps import settings_text, sweep_pictures, usual_sweep_pictures
from ncca_tui.render.plots.of_views import view_pictures
from ncca_tui.render.plots.pictures import Picture
from ncca_tui.render.text import Span
from ncca_tui.render.wording import flow, measurement


class PickedRun(NamedTuple):
    """A run of one point."""

    rule: Rule
    start: Start
    warmup: int
    label: str


class Report(ABC):
    """A point is known by its key, which the spots of the pictures carry."""

    stored: int
    """How many points came from the store."""
    width: int

    @abstractmethod
    def all_pictures(self, borrowing: bool = False) -> list[Picture]:
        """With `borrowing`, a point of a map that is not done takes the value of a neighbour."""

    def usual_pictures(self) -> list[Picture]:
        return self.all_pictures()

    def pictures(self, name: str | None = None) -> list[Picture]:
        """Choose the pictures of this name, or else the usual ones."""
        if name is None:
            return self.usual_pictures()
        every = self.all_pictures()
        names = list(dict.fromkeys(own for picture in every for own in picture.names))
        if name not in names:
            hint = suggestion(name, names) or f"; there are {', '.join(names) or 'none'}"
            raise InputError(f"there is no plot {quoted(name)}{hint}")
        named = (picture for picture in every if name in picture.names)
        return sorted(named, key=lambda picture: picture.names.index(name))

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def csv(self) -> str: ...

    @abstractmethod
    def as_json(self) -> dict[str, Any]: ...

    @abstractmethod
    def describe(self, page: Page, pictures: Sequence[Picture]) -> None: ...

    @abstractmethod
    def describe_point(self, page: Page, key: Any) -> None:
        """Write what stands above the picture on a screen."""

    @abstractmethod
    def describe_method(self, page: Page, stopped: bool) -> None:
        """Write what stands below it."""

    @abstractmethod
    def grid(self) -> Sequence[Sequence[Hashable]]:
        """Lay the keys out as the arrow keys go through them. A point that is not done is None."""

    @abstractmethod
    def first_key(self) -> Hashable: ...

    def last_key(self) -> Hashable:
        return [key for row in self.grid() for key in row if key is not None][-1]

    @abstractmethod
    def run_at(self, key: Any) -> PickedRun: ...

    @abstractmethod
    def chosen(self, key: Any) -> Chosen:
        """Give what it takes to measure more at a point."""


class FlowReport(Report):
    """A key is the number of a curve, and that of a point on it."""

    def __init__(self, overlay: Curves) -> None:
        self._overlay = overlay
        self._curves = overlay.curves
        self.stored = overlay.stored
        self.width = overlay.curves[0].width

    def all_pictures(self, borrowing: bool = False) -> list[Picture]:
        return [overlay_chart(self._overlay)]

    def title(self) -> str:
        return measured.overlay_title(self._overlay)

    def csv(self) -> str:
        return measured.flow_csv(self._overlay)

    def as_json(self) -> dict[str, Any]:
        result = self._overlay if self._overlay.has_several else self._curves[0]
        return result.as_json() | {"finished": self._overlay.finished}

    def describe(self, page: Page, pictures: Sequence[Picture]) -> None:
        flow.describe_flow(page, self._overlay, pictures)

    def describe_point(self, page: Page, key: tuple[int, int]) -> None:
        number, point = key
        curve = self._curves[number]
        label = labels_of(self._overlay)[number]
        peak = flow.peak_text(curve)
        page.text(f"{label}: {peak}" if label else peak, lead=Span("Flow  ", "heading"))
        errors = curve.errors[point] or [0 if curve.closed[point] else math.nan] * len(curve.shape)
        currents = ", ".join(map(measurement.with_error, curve.current[point], errors))
        words = (
            f"density {curve.density[point]:.4g}: flow {measurement.spelled(currents, page.look)}",
            "exact for that run" * curve.closed[point],
            "not settled" * (not curve.settled[point]),
            f"{curve.start[point]} start",
        )
        page.text(", ".join(filter(None, words)), "strong", Span("+ ", "key"))

    def describe_method(self, page: Page, stopped: bool) -> None:
        flow.describe_methods(page, self._curves)

    def grid(self) -> Sequence[Sequence[Hashable]]:
        return [
            [(number, point) for point, own in enumerate(curve.start) if own == branch]
            for number, curve in enumerate(self._curves)
            for branch in dict.fromkeys(curve.start)
        ]

    def first_key(self) -> Hashable:
        return 0, int(np.abs(self._curves[0].flow).argmax())

    def run_at(self, key: tuple[int, int]) -> PickedRun:
        number, point = key
        curve = self._curves[number]
        start = Start(curve.tori[point], seed=curve.seed, snug=True)
        label = f"density {curve.density[point]:.4g}"
        return PickedRun(self._overlay.subjects[number].rule, start, curve.steps // 2, label)

    def chosen(self, key: tuple[int, int]) -> Chosen:
        number, point = key
        subject = self._overlay.subjects[number]
        torus = self._curves[number].tori[point]
        density = Fraction(subject.rule.states.total(torus), torus.size)
        name = "mean weight" if "density" in subject.rule.parameters else "density"
        return Chosen(subject.settings | {name: density}, self.run_at(key).start)


class MeasurementReport(Report):
    """A key is the number of a point."""

    def __init__(self, result: Measurement) -> None:
        self._result = result
        self.stored = result.stored
        self.width = result.setups[0].shape[-1]

    @cached_property
    def _views(self) -> list[Picture]:
        return view_pictures(self._result)

    def all_pictures(self, borrowing: bool = False) -> list[Picture]:
        return self._views + sweep_pictures(self._result, borrowing)

    def usual_pictures(self) -> list[Picture]:
        return self._views or usual_sweep_pictures(self._result)

    def title(self) -> str:
        return measured.title_of(self._result.rule, self._result.setups[0].settings)

    def csv(self) -> str:
        return measured.measurement_csv(self._result)

    def as_json(self) -> dict[str, Any]:
        return self._result.as_json()

    def describe(self, page: Page, pictures: Sequence[Picture]) -> None:
        measurement.describe_measurement(page, self._result, pictures)

    def describe_point(self, page: Page, key: int) -> None:
        measurement.describe_point(page, self._result, self._result.point(key))

    def describe_method(self, page: Page, stopped: bool) -> None:
        measurement.describe_briefly(page, replace(self._result, stopped=stopped))

    def grid(self) -> Sequence[Sequence[Hashable]]:
        """Go through the first sweep from left to right, and the second from the bottom up."""
        result = self._result
        sizes = [len(sweep.values) for sweep in result.sweeps] or [len(result.slots)]
        keys = np.arange(len(result.slots)).reshape(sizes)
        keys = keys[np.ix_(*(sweep.rising for sweep in result.sweeps))] if result.sweeps else keys
        rows = np.atleast_2d(keys.T)[::-1].tolist()
        return [[key if result.slots[key] else None for key in row] for row in rows]

    def first_key(self) -> Hashable:
        """Choose the middle of each sweep, which is among the first points to be done."""
        rows = self.grid()
        row = rows[len(rows) // 2]
        middle = row[(len(row) - 1) // 2]
        return self._result.slots.index(self._result.points[0]) if middle is None else middle

    def run_at(self, key: int) -> PickedRun:
        point = self._result.point(key)
        return PickedRun(
            *point.first_run(self._result.rule), point.span.warmup, settings_text(point)
        )

    def chosen(self, key: int) -> Chosen:
        return Chosen(self._result.setups[key].settings)


def report_of(result: Measurement | Curves | Curve) -> Report:
    if isinstance(result, Curve):
        result = Curves([Subject(result.rule.name, {}, result.rule, FlowPlan())], [result], True)
    return FlowReport(result) if isinstance(result, Curves) else MeasurementReport(result)
