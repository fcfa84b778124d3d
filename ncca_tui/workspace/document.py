"""A rule that is open: where it came from, the start chosen for it, and what is known about it."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.start import Start
from ncca_tui.storage import files, library, rule_files
from ncca_tui.workspace.jobs import Jobs

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.evidence import Witness

_INITIAL_BLOCK = re.compile(r"(?mi)^initial *:.*\n?(?:[ \t-].*\n?)*")


class Origin(Enum):
    STORED = auto()
    """A file or a rule text holds it."""
    CONSTRUCTED = auto()
    """One key would make it again."""
    TYPED = auto()
    CHANCE = auto()


class FileState(Enum):
    AS_READ = auto()
    CHANGED = auto()
    """Another program has changed it, while the document holds an edit."""
    BROKEN = auto()
    """It no longer holds a rule."""


class BrokenFileError(InputError):
    """A YAML file can be read as text but not as a rule, so the editor can mend it."""

    def __init__(self, error: NccaError, path: Path) -> None:
        super().__init__(error.cause, place=error.place, line=error.line)
        self.error = error
        self.path = path


class MeasuredRun(NamedTuple):
    """One of the runs behind a point of a plot."""

    rule: Rule
    start: Start
    """Its cells at the end of the warm-up."""
    warmup: int
    label: str


@dataclass(eq=False)
class Document:
    rule: Rule
    origin: Origin = Origin.STORED
    path: Path | None = None
    text: str | None = None
    """The YAML as its author wrote it, comments and all."""
    text_on_disk: str | None = None
    """What the file at `path` held when this work began, or was last saved."""
    stamp: tuple[int, int] | None = None
    """The time and size of that file, when it was last looked at."""
    file_state: FileState = FileState.AS_READ
    chosen_start: Start | None = None
    saved_start: Start | None = None
    superseded: bool = False
    """Whether a later document carries its work on."""
    counterexample: Start | None = None
    """Shown on the Diagram screen for now, in place of the start."""
    witness: "Witness | None" = None
    """The evidence whose cells those are."""
    measured_run: MeasuredRun | None = None
    """Shown in the same way."""
    is_measured_point: bool = False
    """Whether it only holds the parameters of such a run, and is left along with it."""
    plotted: Any = None
    """The sums that are plotted beside the diagram."""
    jobs: Jobs = field(default_factory=Jobs)

    @classmethod
    def named(cls, name: str) -> "Document":
        path, settings = rule_files.locate(name)
        return cls.from_file(path) if path and not settings else cls(rule_files.load(name))

    @classmethod
    def from_file(cls, path: Path) -> "Document":
        stamp = library.stamp(path)
        text = files.read_text(path)
        yaml = text if rule_files.is_yaml(path, text) else None
        try:
            rule = rule_files.read_source(text, path)
        except NccaError as error:
            if yaml is None:
                raise
            raise BrokenFileError(error, path) from None
        return cls(rule, Origin.STORED, path, yaml, text, stamp)

    @property
    def own_file(self) -> Path | None:
        """The file to which it is saved unless another is named."""
        path = self.path
        is_users = path and path.parent != library.bundled_folder()
        return (
            path
            if path and is_users and rule_files.is_yaml(path, self.text_on_disk or "")
            else None
        )

    def file_is_unchanged(self) -> bool:
        with suppress(NccaError):
            return self.path is not None and files.read_text(self.path) == self.text_on_disk
        return False

    @property
    def start(self) -> Start:
        return self.chosen_start or self.rule.initial

    @property
    def shown_start(self) -> Start:
        """Give the diagram's start, which for now may be a counterexample or a measured run."""
        return self.counterexample or (self.measured_run.start if self.measured_run else self.start)

    @property
    def has_own_cells(self) -> bool:
        """Tell whether it starts from typed or painted cells that no file holds."""
        stored = self.saved_start or self.rule.initial
        return self.start.cells is not None and self.start.cells is not stored.cells

    @property
    def unsaved(self) -> bool:
        return self.origin is not Origin.STORED or self.has_own_cells

    @property
    def irreplaceable(self) -> bool:
        """Tell whether it holds work that no key would bring back."""
        handmade = self.origin in (Origin.TYPED, Origin.CHANCE) or self.has_own_cells
        return handmade and not self.superseded

    def yaml(self, progress: Progress = silent) -> str:
        """Write the rule's text, with the start that was chosen in place of its own."""
        from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
        from ncca_tui.engine.loading.formats.yaml.writing import initial_lines, write_yaml

        rule = replace(self.rule, initial=self.start)
        if self.text and self.chosen_start is None:
            return self.text
        if self.text:
            rest = _INITIAL_BLOCK.sub("", self.text).rstrip()
            spliced = "\n".join((rest, *initial_lines(rule))) + "\n"
            with suppress(NccaError):
                read_yaml(spliced)
                return spliced
        return write_yaml(rule, progress=progress)

    def save(self, path: Path, overwrite: bool, progress: Progress) -> str | None:
        """Write it, and give any warning. Only YAML holds everything, and counts as saved."""
        if path != self.own_file and not rule_files.is_yaml(path):
            rule_files.save(self.rule, path, overwrite, progress)
            return rule_files.caveat(self.rule, path)
        from ncca_tui.engine.loading.formats.yaml.versions import with_format

        text = with_format(self.yaml(progress)) if self.text else self.yaml(progress)
        files.write_text(path, text, overwrite)
        self.origin = Origin.STORED
        self.path = path
        self.text = text
        self.text_on_disk = text
        self.stamp = library.stamp(path)
        self.file_state = FileState.AS_READ
        self.saved_start = self.start
        return None
