"""The commented models from which a new one starts."""

from pathlib import Path

from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.storage import files

NAMES = ("traffic", "open-road", "sand", "lattice-gas", "blocks", "table")
_FOLDER = Path(__file__).parents[1] / "templates"


def text_of(name: str) -> str:
    if name not in NAMES:
        advice = suggestion(name, NAMES) or f"; choose from {', '.join(NAMES)}"
        raise InputError(f"there is no template {quoted(name)}{advice}")
    return files.read_text(_FOLDER / f"{name}.yaml")


def summaries() -> dict[str, str]:
    """Say what each template is, in the words of its opening comment."""
    return {name: text_of(name).splitlines()[0].removeprefix("# ") for name in NAMES}
