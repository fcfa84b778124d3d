"""Lists of real numbers, in which a comma may have been meant as a decimal point."""

import re
from fractions import Fraction

from ncca_tui.engine.base.errors import InputError, quoted

_DECIMAL = re.compile(r"(?<![\w.,])([0-9]{1,9}),([0-9]{1,30})(?![\w.]|,[0-9])")
_PAIR = re.compile(r"\b(0),([0-9]{1,30})\b")
_LOOSE_SEPARATOR = re.compile(r",\s|;|[0-9]\s+[0-9]")


def doubt_about_commas(text: str) -> str | None:
    """Give a warning if a list has commas of two kinds, or refuse it if some are plainly decimal.

    >>> doubt_about_commas("[1,5, 2]")
    "'1,5' is read as two numbers; if it is one, write 1.5"
    >>> doubt_about_commas("[1,5,2]"), doubt_about_commas("[1, 5]")
    (None, None)
    """
    has_two_kinds = _LOOSE_SEPARATOR.search(text)
    pairs = (_DECIMAL if has_two_kinds else _PAIR).findall(text)
    if not pairs:
        return None
    written = quoted(",".join(pairs[0]))
    advice = f"write {'.'.join(pairs[0])}"
    are_all = len(pairs) > 1 and not _DECIMAL.sub("", text).strip("[,; ]")
    are_probabilities = sum(Fraction(".".join(pair)) for pair in pairs) == 1
    if has_two_kinds and are_probabilities and are_all:
        raise InputError(f"in a list a comma separates numbers, so for {written} {advice}")
    is_one_pair = _PAIR.fullmatch(text.strip("[ ]"))
    if has_two_kinds or are_probabilities or is_one_pair:
        return f"{written} is read as two numbers; if it is one, {advice}"
    return None
