import ncca_tui
from ncca_tui.storage import library
from tests.ui.driving import using


async def test_paging_and_jumping_among_billions():
    async with using() as user:
        await user.press("7")
        assert "144 conserving rules (exact)" in user.text
        await user.press("]", "]", "m", "pagedown")
        assert "1,876,088,314 conserving rules" in user.text
        assert "#8 #9 #10 #11" in user.text
        await user.answer("i", "1876088314")
        assert "must be from 0 to 1,876,088,313" in user.text
        await user.press("escape")
        await user.answer("i", "1,000,000,001")
        await user.press("right", "enter")
        assert user.rule.name == ncca_tui.Census(5, 3).rule(1_000_000_002).name
        assert user.shows_a_full_diagram
        assert "✓ conserves" in user.lines[0]
        await user.press("7", "end")
        assert "#1,876,088,313" in user.text


def pictures(user):
    return [view.history[user.app.pane.time].tobytes() for view in user.app.pane.views]


async def test_the_first_page_is_varied_and_r_brings_others():
    async with using() as user:
        await user.press("7")
        first = pictures(user)
        assert len(set(first)) == 8
        assert "#0 " not in user.text
        await user.press("r")
        assert len(set(pictures(user)) - set(first)) >= 4


async def test_sorting_by_a_measure():
    async with using() as user:
        await user.press("7", "[", "m", "m")
        assert "flow 1 flow 1 flow 0.5 flow 0.5" in user.text


async def test_shapes_on_a_grid():
    async with using() as user:
        await user.press("7", "G")
        assert "3 states on von-neumann 1,327 conserving rules (exact)" in user.text
        assert len(set(pictures(user))) == 8
        await user.press("v", "]", "]")
        assert "rotation-symmetric 4 conserving rules" in user.text
        await user.press("*", "enter")
        assert user.rule.dimension == 2
        assert ncca_tui.check(user.rule)
        assert ncca_tui.load(next(library.user_folder().iterdir())) == user.rule


async def test_saving_and_copying_act_on_the_highlighted_rule():
    async with using("30") as user:
        await user.press("7", "m", "right")
        await user.answer("s", "picked.yaml")
        assert ncca_tui.load("picked.yaml") == ncca_tui.Census(3, 3).rule(1)
        await user.press("1", "/", *"tasep", "escape", "y")
        assert "name: TASEP" in user.text
        assert user.rule.name == "Rule 30"


async def test_filters_and_a_scan_that_is_stopped_and_goes_on():
    async with using() as user:
        await user.press("7", "K")
        assert "48 classes of conserving rules (exact)" in user.text
        await user.press("K", "v")
        assert "3 reversible conserving rules (exact)" in user.text
        await user.press("]", "]")
        assert "21 reversible conserving rules (exact)" in user.text
        await user.press("v", "m")
        await user.hit("K")
        await user.until(lambda: "so far" in user.text and "esc stops" in user.text)
        await user.press("escape")
        assert "C goes on" in user.text
        reached = user.app.pane.chooser.gallery.scanned
        await user.hit("C")
        await user.until(lambda: user.app.pane.chooser.gallery.scanned > reached + 50_000)
        await user.press("2")


async def test_a_family_that_cannot_be_counted_is_sampled():
    async with using() as user:
        await user.press("7", "[", *">>", "]")
        assert "3 states, 5 inputs uniform random samples (not counted)" in user.text
        await user.press("pagedown")
        assert "sample 9 sample 10" in user.text
        await user.press("enter")
        assert user.rule.q == 3
        assert user.rule.n == 5
        assert ncca_tui.check(user.rule)


async def test_a_star_is_an_ordinary_file_and_an_edited_one_is_never_removed():
    async with using() as user:
        await user.press("7", "m", "right", "*")
        (path,) = library.user_folder().iterdir()
        assert ncca_tui.load(path).name == ncca_tui.Census(3, 3).rule(1).name
        assert "★" in user.text
        await user.press("*")
        assert not path.exists()
        await user.press("*")
        path.write_text(path.read_text() + "# my notes\n")
        await user.press("*")
        assert "has been edited, so it is kept" in user.text
        await user.press("1", "/", *"q3n3")
        assert path.stem in user.text


async def test_mutations_and_random_rules_keep_the_start_and_u_walks_back():
    async with using("burgers") as user:
        await user.press("r")
        first = user.app.pane.views[0].history.start
        picture = user.lines[2:21]
        for key in "Mn":
            before = user.rule.body.table()
            await user.press(key)
            assert (user.rule.body.table() != before).any()
            assert "✓ conserves" in user.lines[0]
            assert (user.app.pane.views[0].history.start == first).all()
        await user.press("u", "u")
        assert user.lines[2:21] == picture
        await user.press("U")
        assert "(unsaved)" in user.lines[0]
        await user.answer("o", "30")
        await user.press("M")
        assert "change needs a rule that conserves" in user.text
