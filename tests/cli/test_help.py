"""The help, its examples, and the hints for a command line that is nearly right."""

import shlex

import pytest

from ncca_tui.cli.examples import EXAMPLES
from ncca_tui.cli.main import COMMANDS
from tests.terminal import NCCA, Terminal


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=" ".join)
def test_each_help_ends_with_examples_of_its_command(ncca, command):
    text = ncca(*command, "--help").out
    assert text.splitlines()[-1].startswith(" ".join(["  ncca", *command]))
    assert ncca("help", *command).out == text


@pytest.mark.parametrize("line", [line for name in COMMANDS for line in EXAMPLES[name]])
def test_the_examples_run(ncca, line):
    result = ncca(*shlex.split(line)[1:])
    assert result.status == 0, result.err


@pytest.mark.parametrize("line", EXAMPLES["explore"])
def test_the_examples_open_the_app(line):
    with Terminal(*NCCA, *shlex.split(line)[1:]) as terminal:
        terminal.expect("t=")
        terminal.send("q")
        assert terminal.exit_status() == 0


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("help chek", "unknown command 'chek'; did you mean 'check'?"),
        ("check nasch p=0.3", "--set p=0.3,"),
        ("check nasch --set p=0.3 vmax=2", "--set vmax=2,"),
        ("nasch p=0.3 vmax=2", "--set p=0.3,vmax=2,"),
        ("check 43944 n=4", "RULE,n=4"),
        ("run 184 steps=5", "did you mean --steps 5?"),
        ("census 2 3 p=1", "unrecognized arguments: p=1\n"),
    ],
)
def test_a_near_miss_gets_a_hint(ncca, line, hint):
    result = ncca(*line.split())
    assert hint in result.err
    assert result.status == 2


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("nasch --set p=2", "--set: with 'p=2', the probability of brake must be between 0 and 1"),
        ("nasch --set vmax=0", "--set: with 'vmax=0', "),
        ("burgers --set capacity=0.5", "--set: with 'capacity=0.5', "),
        ("nasch,p=2", "'nasch,p=2': "),
    ],
)
def test_a_bad_setting_is_blamed_and_not_the_file(ncca, line, start):
    assert ncca("check", *line.split()).err.startswith(f"ncca: {start}")
