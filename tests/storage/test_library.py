import pytest

import ncca_tui
from ncca_tui import check, load, relabel
from ncca_tui.storage import library

CONSERVING = """annihilation burgers charges convoys diffusion drift-3d falling-sand fukui-ishibashi
heavy-shift hpp-gas quick-start rule-184 sandpile universal billiard-balls block-sand bml hpp-blocks
hybrid-136-252 nasch tasep slow-to-start vdr two-lane-traffic brake-light slow-bond traffic-light
counterflow fhp open-tasep q2r"""


@pytest.mark.parametrize(
    "entry", library.entries_in(library.bundled_folder(), "library"), ids=lambda e: e.id
)
def test_every_bundled_rule(entry):
    rule = load(entry.id)
    assert rule.description
    assert not rule.warnings
    first, second = ncca_tui.run(rule, steps=1)
    assert (first != second).any()
    if rule.states.weighed:
        assert check(rule).conserving == (entry.id in CONSERVING.split())
    else:
        assert relabel(rule).relabelable == (entry.id in ("moreira-example", "two-lanes"))


def test_hpp_particles_turn_aside_when_they_meet_head_on():
    assert ncca_tui.run(load("hpp-gas"), "42/03", 1)[1].tolist() == [[0, 3], [5, 1]]
    grid = [["empty"] * 3, ["e", "empty", "w"], ["empty"] * 3]
    after = ncca_tui.run(load("hpp-sites"), grid, 1)[1]
    assert [cell for cell in after.flat if cell != "empty"] == ["ns"]
