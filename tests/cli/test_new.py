"""Starting a model from a template."""

from pathlib import Path

from ncca_tui.cli.main import main
from ncca_tui.storage import templates


def test_templates_are_listed_and_printed(ncca):
    listed = ncca("new", "--json").json["templates"]
    assert tuple(each["name"] for each in listed) == templates.NAMES
    assert ncca("new", "sand", "--json").json["text"] == templates.text_of("sand")


def test_a_file_is_replaced_only_by_force():
    assert main(["new", "sand", "-o", "my.yaml"]) == 0
    assert main(["new", "table", "-o", "my.yaml"]) == 2
    assert Path("my.yaml").read_text() == templates.text_of("sand")
    assert main(["new", "table", "-o", "my.yaml", "--force"]) == 0
    assert Path("my.yaml").read_text() == templates.text_of("table")


def test_bad_requests_write_nothing():
    for words in ("trafic -o my.yaml", "-o my.yaml", "sand -o my.rule"):
        assert main(["new", *words.split()]) == 2
    assert not list(Path().glob("my.*"))
