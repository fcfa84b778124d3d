"""Text as people save, paste and type it. Every reader of user input goes through here."""

import codecs
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import BinaryIO

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
ODD_SPACES = "\t\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
INVISIBLE = "\u200b\u2060\ufeff\u00ad"
_LAYOUT = str.maketrans(ODD_SPACES, " " * len(ODD_SPACES), INVISIBLE)
_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2013\u2010\u2011", "-"))
STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')
_CURLY_QUOTED = re.compile(r"[“„]([^“”]*)[”“]\Z|‘([^‘’]*)’\Z")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:(?:[,'’ ][0-9]{3})+|(?:\.[0-9]{3}){2,})\Z")
_DECIMAL = re.compile(
    r"[+-]?(?:[0-9]{1,100}\.?[0-9]{0,100}|\.[0-9]{1,100})(?:[eE][+-]?[0-9]{1,2})?"
)
_PLAIN_DIGITS = re.compile(r"[0-9]+\Z")


def decode(data: bytes) -> str:
    """Decode a file in UTF-8, UTF-16, UTF-32 or Windows-1252."""
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError("this is not a text file in UTF-8, UTF-16 or Windows-1252")


def decoded_lines(stream: BinaryIO) -> Iterator[str]:
    """Decode the lines of a stream as they arrive."""
    for line in iter(lambda: stream.readline(limits.FILE_BYTES.most + 1), b""):
        if b"\0" in line:
            # In UTF-16 a line does not end on a byte of its own, so take the rest in one piece.
            line += stream.read(limits.FILE_BYTES.most + 1)
        limits.FILE_BYTES.enforce(len(line))
        try:
            text = decode(line)
        except InputError:
            # It will be refused as a line, and the others still get their answers.
            text = line.decode(errors="replace")
        yield from text.splitlines()


def plain_layout(text: str) -> str:
    """Give a text Unix line ends and ordinary spaces. Lines keep their numbers."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    if text.startswith("```"):
        text = re.sub(r"\A```\w* *|```\s*\Z", "", text)
    if "\t" in text:
        text = re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(4), text)
    return text.translate(_LAYOUT)


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Give each line with its number, in plain layout and trimmed, one at a time."""
    lines = re.finditer(r"(?m)^.*", plain_layout(text))
    return ((number, line[0].strip()) for number, line in enumerate(lines, start=1))


def without_curly_quotes(text: str) -> str:
    match = _CURLY_QUOTED.match(text)
    return (match[1] or match[2] or "") if match else text


def tidy(text: str) -> str:
    """Trim a value that is not prose, and turn pasted typography into what was meant.

    >>> tidy(" “\u22121\u00a00” ")
    '-1 0'
    """
    if text.isascii() and text.isprintable():
        return text.strip()
    return without_curly_quotes(plain_layout(text).strip()).translate(_SIGNS).strip()


def digits_of(text: str) -> str | None:
    """Give the bare digits of a whole number of any length, or None if the text is not one.

    >>> [digits_of(text) for text in ("0184", "43,944", "1_0", "184.0", "1.000", "1,0")]
    ['0184', '43944', '10', '184', None, None]
    """
    text = re.sub(r"\.00?\Z", "", text).replace("_", "")
    if _GROUPED.match(text):
        return re.sub(r"[^0-9]", "", text)
    return text if _PLAIN_DIGITS.match(text) else None


def maybe_integer(text: str) -> int | None:
    text = tidy(text)
    unsigned = text[1:] if text.startswith(("+", "-")) else text
    digits = digits_of(unsigned) if unsigned[:1].isdigit() else None
    if digits is None:
        return None
    limits.NUMBER_DIGITS.enforce(len(digits))
    return -int(digits) if text[0] == "-" else int(digits)


def integer(text: str, what: str, least: int | None = None) -> int:
    """Read a whole number in decimal; leading zeros never make it octal."""
    value = maybe_integer(text)
    if value is None:
        raise InputError(f"{what} must be a whole number, not {quoted(text)}")
    if least is not None and value < least:
        raise InputError(f"{what} must be at least {least}, not {value}")
    return value


def exact_fraction(text: str, what: str) -> Fraction:
    """Read a number such as 0.3, 0,3, 3e-1, 30% or 1/3.

    >>> [str(exact_fraction(text, "it")) for text in ("0,25", "25%", "1/4", "2.5e-1")]
    ['1/4', '1/4', '1/4', '1/4']
    """
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", tidy(text)):
        raise InputError(f"in {quoted(text)}, the comma of {what} may be a decimal point or not")
    cleaned = tidy(text).replace(",", ".")
    cleaned = re.sub(r"%\Z", "/100", cleaned)
    parts = [part.strip() for part in cleaned.split("/")]
    is_number = len(parts) <= 2 and all(map(_DECIMAL.fullmatch, parts))
    if not is_number or (parts[1:] and not Fraction(parts[1])):
        raise InputError(f"{what} must be a number such as 0.3, not {quoted(text)}")
    return Fraction(parts[0]) / Fraction(parts[1] if parts[1:] else 1)


def fraction(text: str, what: str) -> float:
    return float(exact_fraction(text, what))


def words(text: str) -> list[str]:
    """Split a list at spaces, commas and semicolons."""
    return tidy(text).replace(",", " ").replace(";", " ").split()


def sizes(text: str, what: str) -> int | tuple[int, ...]:
    """Read one size, or one for each axis.

    >>> sizes("3", "it"), sizes("2 x 3", "it")
    (3, (2, 3))
    """
    found = tuple(integer(part, what) for part in re.split("[xX×]", text))
    return found if found[1:] else found[0]
