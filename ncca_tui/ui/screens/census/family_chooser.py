"""The keys that choose a family of rules, and how the gallery orders it."""

from dataclasses import replace
from functools import partial
from typing import Any

from ncca_tui.engine.base.errors import InputError, LimitError, NccaError
from ncca_tui.engine.census.family import MEMORY, Census
from ncca_tui.engine.space.shapes import SHAPES
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, facts, fit
from ncca_tui.render.wording.census import counted, family_shape
from ncca_tui.ui.keys import key, with_keys
from ncca_tui.ui.screens.census.gallery import Filtered, Gallery, Listed, Sampled
from ncca_tui.ui.screens.census.listing import ORDERS, listed
from ncca_tui.ui.widgets.pane import Part
from ncca_tui.ui.widgets.player import Player
from ncca_tui.workspace.jobs import Job, Jobs

# Paging through shapes should not take gigabytes unasked on a shared machine.
_UNASKED_MEMORY = 2**27


class FamilyChooser(Part[Player]):
    BINDINGS = [
        key("[", "reshape(-1, 0)", "One state fewer", "states"),
        key("]", "reshape(1, 0)", "One state more", "states"),
        key("<", "reshape(0, -1)", "One input fewer", "inputs"),
        key(">", "reshape(0, 1)", "One input more", "inputs"),
        key("r", "random", "Show other rules that differ from each other", "others"),
        key(
            "G", "next_shape", "Take the next neighbourhood: a line, or a shape on a grid", "shape"
        ),
        key("m", "next_order", "Take the next method of sorting: a measure, or the index"),
        key("K", "filter('classes')", "Keep one rule for each class, or all"),
        key("v", "filter('special')", "Keep only reversible rules, or on a grid symmetric ones"),
        key("C", "count", f"Count with up to {MEMORY // 2**30} GB of memory"),
    ]

    def __init__(self, pane: Player) -> None:
        super().__init__(pane)
        self.family = Census(3, 3, memory=_UNASKED_MEMORY)
        self.gallery: Gallery | None = None
        self.selected = 0
        self._jobs = Jobs()
        self._by_class = False
        self._reversible = False
        self._order = ORDERS[0]
        self._draw_number = 0

    def stop_growing(self) -> None:
        if "grow" in self._jobs and self._jobs["grow"].running:
            self._jobs.drop("grow")

    def grow_job(self, gallery: Gallery, reach: int) -> Job[bool] | None:
        if "grow" in self._jobs and self._jobs["grow"].result:
            del self._jobs["grow"]
        if not gallery.wants_work(reach):
            return None
        return self.shell.jobs.request(self._jobs, "grow", partial(gallery.grow, reach))

    def start_again(self) -> None:
        self._jobs.drop("count")
        self._rearrange()

    def _rearrange(self) -> None:
        self._jobs.drop("grow")
        self.gallery = None
        self.selected = 0
        self.pane.discard_run()

    def count_job(self) -> Job[int]:
        return self.shell.jobs.request(self._jobs, "count", self.family.count)

    def current_gallery(self) -> Gallery:
        self.gallery = self.gallery or self._new_gallery(self.count_job().result)
        return self.gallery

    def _new_gallery(self, total: int | None) -> Gallery:
        family = self.family.filtered(self._by_class, self._reversible)
        if not family.reversible and total is not None and self._order == "index":
            return (Filtered if family.classes else Gallery)(family, total)
        if not family.reversible and total is None and self._order in ORDERS[:2] and not family.on:
            return Sampled(family)
        if total is None and family.on:
            return Listed(family, lambda _: (None, []))
        return Listed(family, partial(listed, family, total, self._order, self._draw_number))

    def by_index(self) -> Gallery:
        """Put the gallery in the order of its indexes, and return it."""
        if self._order != "index" or self._reversible:
            self._order = "index"
            self._reversible = False
            self._rearrange()
        return self.current_gallery()

    def title_line(self, width: int) -> Line:
        return fit([Span(f" {family_shape(self.family)}  ", "heading"), *self._summary()], width)

    def _summary(self) -> Line:
        gallery = self.gallery
        if gallery is None:
            return []
        count = gallery.passing if isinstance(gallery, Listed) else gallery.size
        if isinstance(gallery, Sampled) or (count is None and gallery.size):
            return [Span("uniform random samples", "strong"), Span(" (not counted)", "muted")]
        if count is None:
            return []
        text = counted(count, gallery.family.classes, gallery.family.reversible)
        whole = not isinstance(gallery, Filtered) or gallery.scanned == gallery.total
        return [Span(text, "strong"), Span(" (exact)" if whole else " so far", "muted")]

    def state_line(self, work: Job[bool] | None, width: int) -> Line:
        """Draw the filters, the order and the progress of the work behind the gallery."""
        items = [self._checkbox("classes", "classes", self._by_class)]
        if self.family.on:
            items.append(self._checkbox("special", "symmetric", self.family.symmetric))
        elif self.family.countable or self._reversible:
            items.append(self._checkbox("special", "reversible", self._reversible))
        note = self._note(work)
        gallery = self.gallery
        order = self._order if self._order == "varied" else f"by {self._order}"
        if isinstance(gallery, Listed) and gallery.size < (gallery.passing or 0):
            order += f", among {gallery.size} at random"
        if not note:
            items.append([Span(self.pane.key_for("next_order"), "key"), Span(f" {order}")])
            count = self.count_job()
            more_memory_helps = self.family.memory < MEMORY and self.family.countable
            if count.stopped or (count.error and more_memory_helps):
                offer = Span(f" count, in up to {MEMORY // 2**30} GB")
                items.append([Span(self.pane.key_for("count"), "key"), offer])
            elif count.error:
                note = "too many to count"
        return fit([Span(" "), *facts(items, width), Span(f"  {note}", "unsure")], width)

    def _checkbox(self, which: str, text: str, is_on: bool) -> Line:
        box = Span(f" [{'x' if is_on else ' '}] {text}", "" if is_on else "muted")
        return [Span(self.pane.key_for(f"filter('{which}')"), "key"), box]

    def _note(self, work: Job[bool] | None) -> str:
        gallery = self.gallery
        note = ""
        if isinstance(gallery, Filtered) and gallery.scanned < gallery.total:
            note = f"{gallery.scanned:,} examined, {gallery.scanned / gallery.total:.1%}"
        if work and work.error:
            return ""
        if work:
            way = "{count} goes on" if work.stopped else "{escape} stops"
            share = "" if work.done is None else f" {work.done:.0%}"
            return with_keys(f"{note or f'working…{share}'} ({way})", self.pane.all_keys)
        return note

    def _choose(self, **changes: Any) -> None:
        changes.setdefault("memory", _UNASKED_MEMORY)
        self.family = replace(self.family, **changes)
        self._reversible &= not self.family.on
        self._draw_number = 0
        self.start_again()

    def require(self, action: str) -> None:
        if action == "random" and self.gallery is None:
            raise InputError("The rules are still being counted")

    def describe_failure(self, page: Page, error: NccaError) -> None:
        """Say in full why there are no rules to show, and how to get some."""
        work = "Reversible rules cannot be listed" if self._reversible else "No rules can be listed"
        page.text(f"{work} for this shape: {error}.", "unsure")
        if self._reversible:
            self.pane.offer(page, "filter('special')", "turn the reversible filter off")

    def action_reshape(self, states: int, inputs: int) -> None:
        if inputs and self.family.on:
            self.action_next_shape(inputs)
        elif min(self.family.q + states, self.family.n + inputs) >= 1:
            self._choose(q=self.family.q + states, n=self.family.n + inputs)
        else:
            raise InputError("A rule needs at least one state and one input")

    def action_next_shape(self, change: int = 1) -> None:
        names = [None, *SHAPES]
        name = names[(names.index(self.family.on) + change) % len(names)]
        # Few shapes can be counted with more states.
        q = min(self.family.q, 3 if name in (None, "von-neumann", "toom") else 2)
        symmetric = self.family.symmetric and bool(name)
        self._choose(q=q, n=0 if name else 3, on=name, symmetric=symmetric)

    def action_next_order(self) -> None:
        self._order = ORDERS[(ORDERS.index(self._order) + 1) % len(ORDERS)]
        self._rearrange()

    def action_random(self) -> None:
        self._draw_number += 1
        self._order = "varied" if self._order == "index" else self._order
        if isinstance(self.gallery, Sampled):
            self.selected = self.gallery.size
        else:
            self._rearrange()

    def action_filter(self, which: str) -> None:
        if which == "classes":
            self._by_class = not self._by_class
        elif self.family.on:
            self._choose(symmetric=not self.family.symmetric)
        elif self.family.countable or self._reversible:
            self._reversible = not self._reversible
        else:
            raise LimitError("This shape is too large to search for reversible rules")
        self._rearrange()

    def action_count(self) -> None:
        if "grow" in self._jobs and self._jobs["grow"].stopped:
            del self._jobs["grow"]
        elif self.count_job().result is None:
            self._choose(memory=MEMORY)
        else:
            raise InputError("These rules have been counted already")
