"""Completion in real shells offers the user's files beside the names that ncca knows."""

import shutil
import subprocess
from pathlib import Path

import pytest

from tests.terminal import Terminal

CASES = [
    ("mea", {"measure"}),
    ("check open-t", {"open-tasep"}),
    ("measure 184 --sw", {"--sweep"}),
    ("check tra", {"traffic.yaml", "traffic-light"}),
    ("tra", {"traffic.yaml", "traffic-light"}),
    ("check 184 -o tra", {"traffic.yaml"}),
    ("new tra", {"traffic"}),
    ("new sand -o tra", {"traffic.yaml"}),
]


@pytest.fixture(autouse=True)
def own_model():
    Path("traffic.yaml").touch()


def needs(shell):
    return pytest.mark.skipif(not shutil.which(shell), reason=f"needs {shell}")


@pytest.mark.parametrize(("line", "wanted"), CASES)
def test_bash(ncca, line, wanted):
    words = f"COMP_WORDS=(ncca {line}); COMP_CWORD={len(line.split())}"
    # With no reply, bash itself offers the files.
    reply = f'echo "${{COMPREPLY[@]:-$(compgen -f -- {line.split()[-1]})}}"'
    script = f"{ncca('autocomplete', 'bash').out}{words}; _ncca; {reply}"
    assert set(subprocess.check_output(["bash", "-c", script], text=True).split()) == wanted


@needs("fish")
@pytest.mark.parametrize(("line", "wanted"), CASES)
def test_fish(ncca, line, wanted):
    script = f"function ncca; end\n{ncca('autocomplete', 'fish').out}complete -C 'ncca {line}'"
    listed = subprocess.check_output(["fish", "--no-config", "-c", script], text=True)
    found = {each.split("\t")[0] for each in listed.splitlines()}
    assert {each for each in found if each.startswith(line.split()[-1])} == wanted


@needs("zsh")
def test_zsh_which_keeps_its_earlier_completions(ncca):
    Path("_ncca.zsh").write_text(ncca("autocomplete", "zsh").out)
    with Terminal("zsh", "-f", "-i", controlling=True, ZDOTDIR=".") as terminal:
        terminal.send("autoload -Uz compinit; compinit -u -D; compdef _files mine\n")
        terminal.send("source ./_ncca.zsh; echo kept:$_comps[mine]\n")
        terminal.expect("kept:_files")
        for turn, (line, wanted) in enumerate(CASES):
            # Until the prompt shows, the terminal would take ctrl+d for the end of a file.
            terminal.send(f'clear; PROMPT="turn$(({turn})) "\n')
            terminal.expect(f"turn{turn}")
            terminal.send(f"ncca {line}\x04")
            for word in wanted:
                terminal.expect(word)
            assert ("traffic-light" in terminal.text) == ("traffic-light" in wanted)
            terminal.send("\x15")
