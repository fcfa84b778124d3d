import re
from argparse import ArgumentParser, Namespace

from ncca_tui.cli.output import YES, Output
from ncca_tui.storage import library

_BASH = """_ncca() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} words='{rules}'
    if [[ $word == -* ]]; then
        case ${{COMP_WORDS[1]}} in
{cases}
        esac
    elif [[ $COMP_CWORD == 1 ]]; then
        words="{commands} $words"
    fi
    COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -o bashdefault -F _ncca ncca
"""
_ZSH = "autoload -Uz compinit bashcompinit && compinit && bashcompinit\n"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "fish"), help="the shell that you use")


def execute(options: Namespace, output: Output) -> int:
    flags = options.flags_by_command()
    rules = " ".join(each.id for each in library.entries_in(library.bundled_folder(), "library"))
    commands = " ".join(name for name in flags if name != "*")
    if options.shell == "fish":
        lines = [f"complete -c ncca -a '{rules}'"]
        lines.append(f"complete -c ncca -n __fish_use_subcommand -a '{commands}'")
        for name, own in flags.items():
            when = "__fish_use_subcommand" if name == "*" else f"__fish_seen_subcommand_from {name}"
            lines.append(f"complete -c ncca -n '{when}' {re.sub('--', '-l ', ' '.join(own))}")
        script = "\n".join(lines) + "\n"
    else:
        cases = "\n".join(
            f"            {name}) words='{' '.join(own)}' ;;" for name, own in flags.items()
        )
        script = _ZSH * (options.shell == "zsh")
        script += _BASH.format(rules=rules, cases=cases, commands=commands)
    if output.as_json:
        output.json({"script": script})
    else:
        output.write(script)
    return YES
