"""The manual is true: its examples run, its tour works and its links lead somewhere."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ncca_tui
from ncca_tui import api
from ncca_tui.cli.main import COMMANDS
from ncca_tui.engine.base import limits
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests.ui.driving import using

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text_of(name))


def pages_with(language):
    return sorted(name for name in PAGES if blocks(name, language))


def shell(line):
    script = f'ncca() {{ "{sys.executable}" -m ncca_tui "$@"; }}; exec 2>&1; {line}'
    return subprocess.run(["sh", "-c", script], capture_output=True, text=True, check=False).stdout


@pytest.mark.parametrize("name", pages_with("console"))
def test_commands_print_what_the_page_shows(name):
    Path("road.yaml").write_text(blocks("README.md", "yaml")[0])
    for example in re.split(r"(?m)^\$ ", "".join(blocks(name, "console")))[1:]:
        line, _, wanted = example.partition("\n")
        # A slow machine logs its progress.
        printed = re.sub(r"(?m)^ncca: .*: \d+%\n", "", shell(line))
        assert doctest.OutputChecker().check_output(wanted, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("name", pages_with("pycon"))
def test_python_examples(name):
    test = doctest.DocTestParser().get_doctest("".join(blocks(name, "pycon")), {}, name, name, 0)
    result = doctest.DocTestRunner().run(test)
    assert (result.failed, result.attempted > 0) == (0, True)


def test_the_example_files_load_and_mean_what_they_say():
    traffic, example, burgers, *models, road = map(read_yaml, blocks("file-format.md", "yaml"))
    assert [bool(ncca_tui.check(model)) for model in models] == [True] * 4
    assert ncca_tui.run(models[2], "0 0 0/2 0 8/0 0 0", 2, last=True)[:, 1].tolist() == [1, 0, 4]
    assert ncca_tui.check(road)
    assert ncca_tui.run(road, "0000", steps=50, last=True).tolist() == [1] * 4
    assert ncca_tui.check(traffic)
    assert ncca_tui.check(burgers)
    assert ncca_tui.relabel(example).labels == {"a": 0, "b": 3, "c": 1}


@pytest.mark.parametrize(
    ("line", "figure"), re.findall(r"(?m)^\| `ncca (.*?)` \| (.*?) \|", text_of("results.md"))
)
def test_results(ncca, line, figure):
    assert re.search(rf"(?<![\d,]){re.escape(figure)}(?!,?\d\d\d)", ncca(*line.split()).out)


async def test_the_tour(monkeypatch):
    # Its flow curves need not be long, nor run on until they settle.
    monkeypatch.setattr(limits, "SETTLING_UPDATES", limits.SETTLING_UPDATES._replace(most=0))
    monkeypatch.setattr("ncca_tui.engine.measuring.flow.curve._RING", 100)
    steps = re.findall(r"(?m)^\| (`.*?) \| `(.*?)` \|", text_of("tour.md"))
    assert len(steps) > 15
    with_bug, last_line = blocks("tour.md", "yaml")
    Path("road.yaml").write_text(with_bug)
    async with using() as user:
        for keys, wanted in steps:
            for word in re.findall("`(.*?)`", keys):
                await user.hit(*([word] if word == "enter" else word))
                await user.settle()
            assert wanted in user.text, keys
            if wanted == "together, one is lost":
                Path("road.yaml").write_text(with_bug[: with_bug.index("move:")] + last_line)
                await user.until(lambda: "✓ conserves" in user.text)


def test_every_limit_command_and_public_name_is_documented():
    rows = re.findall(r"(?m)^\| (.*?) \| ([0-9,]+) \|$", text_of("limits.md"))
    stated = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert sorted(rows) == sorted((limit.name, f"{limit.most:,}") for limit in stated)
    assert all(f"`{command} " in text_of("commands.md") for command in COMMANDS)
    assert [name for name in api.__all__ if f"`{name}" not in text_of("python.md")] == []


@pytest.mark.parametrize("name", sorted(PAGES))
def test_links(name):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(name)):
        target = PAGES[name].parent / (file or name)
        assert target.is_file()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in text_of(
            target.name
        ).lower().replace(",", "")
