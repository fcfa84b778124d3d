import pytest

from ncca_tui.render.ansi import line_text
from ncca_tui.render.html import html_of_lines
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span, fit, line_width


@pytest.mark.parametrize("text", ["", "cells", "界界界界", "a long line of words"])
@pytest.mark.parametrize("width", [0, 1, 5, 8])
def test_a_fitted_line_has_exactly_its_width(text, width):
    assert line_width(fit([Span(text)], width)) == width


def test_a_paragraph_hangs_from_its_lead():
    page = Page(12, Look(0))
    page.text("one two three four", lead=Span("> "))
    assert [line_text(line, page.look) for line in page.lines] == ["> one two", "  three four"]


def test_a_role_is_coloured_only_where_there_are_colours():
    line = [Span("✓", "yes")]
    assert line_text(line, Look(16)) == "\x1b[1;32m✓\x1b[0m"
    assert line_text(line, Look(0, ascii=True)) == "+"


def test_html_shows_markup_as_text():
    assert "&lt;b&gt;" in html_of_lines([[Span("<b>")]])
