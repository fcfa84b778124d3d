from ncca_tui import check, load, simulate
from ncca_tui.render.ansi import line_text
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.wording.constructions.simulation import describe_host


def test_a_host_names_the_theorem_that_builds_it():
    result = simulate(load(110))
    page = Page(100, Look(0))
    describe_host(page, result, check(result.host))
    assert "Theorem 4, m=" in line_text(page.lines[1], page.look)
