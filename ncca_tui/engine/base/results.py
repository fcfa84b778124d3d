"""What all results can do: show themselves in a notebook, and give their own JSON."""

from functools import singledispatch
from typing import Any, ClassVar


@singledispatch
def html_of(value: object) -> str | None:
    """Give nothing, until the API has registered the words for a value."""
    return None


@singledispatch
def plot_of(value: object, ax: Any, **options: Any) -> Any:
    """Refuse, until the API has registered the figure for a value."""
    raise TypeError(f"there is no figure for {type(value).__name__}")


class Plottable:
    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw on matplotlib's axes, or on new ones, and return those.

        The options are `name`, which picks a plot as `--plot` does, and `title`, `xlabel`,
        `ylabel`, `log` and `theory`.
        """
        return plot_of(self, ax, **options)


class Displayable:
    def _repr_html_(self) -> str | None:
        return html_of(self)


class Result(Displayable):
    JSON_KEYS: ClassVar[tuple[str, ...]] = ()
    """The attributes that its JSON holds, so that commands and Python call them the same."""

    def as_json(self) -> dict[str, Any]:
        """Give what `--json` prints. A result that it holds is given as JSON too."""
        values = {key: getattr(self, key) for key in self.JSON_KEYS}
        return {
            key: value.as_json() if isinstance(value, Result) else value
            for key, value in values.items()
        }
