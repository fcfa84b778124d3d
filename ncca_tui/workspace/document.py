"""The current rule, the rules that it came from, and what is known about each."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ncca_tui.engine.automaton.errors import NccaError
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.storage import files, library, rule_files
from ncca_tui.workspace.jobs import Job, drop_unfinished

if TYPE_CHECKING:
    from ncca_tui.engine.relabel.invariants import Invariant

_LONGEST_TRAIL = 200
_INITIAL_BLOCK = re.compile(r"(?mi)^initial *:.*\n?(?:[ \t-].*\n?)*")


@dataclass(eq=False)
class Opened:
    """A rule in the app."""

    rule: Rule
    path: Path | None = None
    text: str | None = None
    """The YAML as its author wrote it, comments and all."""
    stamp: tuple[int, int] | None = None
    """Set while the rule is what the file at `path` holds."""
    unsaved: bool = False
    handmade: bool = False
    """Whether it holds typing or painting that no key would bring back."""
    chosen_start: Start | None = None
    counterexample: Start | None = None
    """Shown on the Diagram screen for now, in place of the start."""
    plotted: "Invariant | None" = None
    """Plotted beside the diagram."""
    jobs: dict[Hashable, Job[Any]] = field(default_factory=dict)

    @classmethod
    def named(cls, name: str) -> "Opened":
        path = rule_files.locate(name)
        return cls.from_file(path) if path else cls(rule_files.load(name))

    @classmethod
    def from_file(cls, path: Path) -> "Opened":
        stamp, text = library.stamp(path), files.read_text(path)
        rule = rule_files.read_source(text, path)
        return cls(rule, path, text if rule_files.is_yaml(path, text) else None, stamp)

    @property
    def start(self) -> Start:
        return self.chosen_start or self.rule.initial

    def yaml(self, progress: Progress = silent) -> str:
        """The rule's text, with the start that was chosen in place of its own."""
        from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
        from ncca_tui.engine.loading.formats.yaml.writing import initial_lines, write_yaml

        if self.chosen_start is None:
            return self.text or write_yaml(self.rule, progress=progress)
        rule = replace(self.rule, initial=self.chosen_start)
        if self.text:
            rest = _INITIAL_BLOCK.sub("", self.text).rstrip()
            spliced = "\n".join((rest, *initial_lines(rule))) + "\n"
            try:
                read_yaml(spliced)
            except NccaError:
                pass
            else:
                return spliced
        return write_yaml(rule, progress=progress)

    def stop_jobs(self) -> None:
        for name in list(self.jobs):
            drop_unfinished(self.jobs, name)


class Session:
    def __init__(self, first: Opened) -> None:
        self.trail = [first]
        self.undone: list[Opened] = []

    @property
    def current(self) -> Opened:
        return self.trail[-1]

    def push(self, opened: Opened) -> None:
        self.current.stop_jobs()
        self.trail = [*self.trail[-_LONGEST_TRAIL:], opened]

    def replace(self, opened: Opened) -> None:
        self.current.stop_jobs()
        self.trail[-1] = opened

    def back(self) -> bool:
        if len(self.trail) == 1:
            return False
        self.current.stop_jobs()
        self.undone = [*self.undone[-_LONGEST_TRAIL:], self.trail.pop()]
        return True

    def forward(self) -> bool:
        """Return to the rule that was last gone back from."""
        if not self.undone:
            return False
        self.push(self.undone.pop())
        return True
