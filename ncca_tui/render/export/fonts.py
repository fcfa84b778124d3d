"""Fonts for the characters that matplotlib's own font lacks."""

from typing import Any

from ncca_tui.engine.base.errors import quoted


def choose_fonts(figure: Any) -> list[str]:
    """Let a figure's texts fall back on installed fonts, and warn of characters that none has."""
    from matplotlib import font_manager
    from matplotlib.text import Text

    texts = figure.findobj(Text)
    characters = "".join(text.get_text() for text in texts).replace("\n", "")
    own = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    missing = _lacking(own, characters)
    families = [own.family_name]
    # matplotlib's own list is a cache, which omits fonts that were installed later.
    for path in sorted(font_manager.findSystemFonts() if missing else [], key=_regular_first):
        try:
            font = font_manager.get_font(path)
            rest = _lacking(font, missing)
            if rest != missing:
                font_manager.fontManager.addfont(path)
                families.append(font.family_name)
                missing = rest
        except (OSError, RuntimeError):
            # The file is broken, or holds only bitmaps.
            continue
        if not missing:
            break
    for text in texts:
        text.set_fontfamily(families)
    if not missing:
        return []
    return [
        f"No installed font has {quoted(missing)}, so boxes are drawn; install one, or use .svg"
    ]


def _lacking(font: Any, characters: str) -> str:
    return "".join(char for char in dict.fromkeys(characters) if not font.get_char_index(ord(char)))


def _regular_first(path: str) -> tuple[bool, str]:
    return any(word in path.lower() for word in ("bold", "italic", "oblique")), path
