from pathlib import Path

from ncca_tui import load
from ncca_tui.engine.cells.start import Start
from ncca_tui.storage.start_files import read_start
from ncca_tui.workspace.autosave import Autosave
from ncca_tui.workspace.document import Document, Origin
from ncca_tui.workspace.workspace import Workspace


def test_back_and_forward_walk_the_trail():
    first = Document.named("184")
    second = Document.named("30")
    workspace = Workspace(first)
    workspace.open(second)
    assert workspace.back()
    assert workspace.current is first
    assert not workspace.back()
    assert workspace.forward()
    assert workspace.current is second


def test_typed_cells_stay_one_step_back_when_another_start_replaces_them():
    workspace = Workspace(Document.named("184"))
    typed = read_start("0110", workspace.current.rule)
    assert not workspace.choose_start(typed)
    assert workspace.choose_start(Start(seed=1))
    workspace.back()
    assert workspace.current.start is typed


def test_a_change_on_disk_is_reported_once():
    path = Path("mine.yaml")
    path.write_text("life: B3/S23")
    workspace = Workspace(Document.from_file(path))
    assert workspace.changed_file() is None
    path.write_text("life: B36/S23")
    assert workspace.changed_file() == path
    assert workspace.changed_file() is None


def test_a_typed_rule_is_offered_at_the_next_start():
    earlier = Autosave(Workspace(Document(load(30), Origin.TYPED)))
    assert "was kept" in earlier.close(on_purpose=True)
    workspace = Workspace(Document.named("184"))
    later = Autosave(workspace)
    later.look_for_earlier_work()
    later.restore()
    later.close(on_purpose=True)
    assert workspace.current.rule == load(30)
