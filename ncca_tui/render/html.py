"""Styled lines as HTML. All text is escaped, and the page's own colours show through."""

from collections.abc import Iterable
from html import escape

from ncca_tui.render.text import Line, Span

_ROLES = {
    "strong": "font-weight:bold",
    "heading": "font-weight:bold",
    "muted": "opacity:0.7",
    "yes": "font-weight:bold;color:#008a6c",
    "no": "font-weight:bold;color:#d04a10",
    "unsure": "font-weight:bold;color:#a07c00",
    "key": "font-weight:bold;color:#2f7fd0",
}


def html_of_lines(lines: Iterable[Line]) -> str:
    body = "\n".join("".join(map(_span, line)) for line in lines)
    # These classes keep MathJax from reading a user's $…$ as a formula.
    return f'<pre class="tex2jax_ignore mathjax_ignore" style="line-height:1.25">{body}</pre>'


def _span(span: Span) -> str:
    colors = (span.fg and f"color:{span.fg}", span.bg and f"background:{span.bg}")
    style = ";".join(filter(None, (_ROLES.get(span.role), *colors)))
    text = escape(span.text)
    return f'<span style="{escape(style)}">{text}</span>' if style else text
