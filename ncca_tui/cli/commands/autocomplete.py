from argparse import ArgumentParser, Namespace

from ncca_tui.cli.output import YES, Output
from ncca_tui.storage import library, templates

# Files are listed beside the names, since a shell falls back on them only where no name matches.
_BASH = """_ncca() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD-1]}} words='{rules}' file
    COMPREPLY=()
    if [[ $word == -* ]]; then
        case ${{COMP_WORDS[1]}} in
{cases}
        esac
    elif [[ $before == -o || $before == --output ]]; then
        return
    elif [[ $COMP_CWORD == 1 ]]; then
        words="{commands} $words"
    elif [[ ${{COMP_WORDS[1]}} == new ]]; then
        words='{templates}'
    fi
    COMPREPLY=($(compgen -W "$words" -- "$word"))
    [[ ${{#COMPREPLY[@]}} == 0 || $word == -* || ${{COMP_WORDS[1]}} == new ]] && return
    while IFS= read -r file; do COMPREPLY+=("$file"); done < <(compgen -f -- "$word")
}}
complete -o filenames -o default -o bashdefault -F _ncca ncca
"""
# Running compinit a second time would wipe the completions that were added since the first.
_ZSH = """(( $+functions[compdef] )) || {{ autoload -Uz compinit && compinit; }}
_ncca() {{
    local -a names
    if [[ $PREFIX == -* ]]; then
        case $words[2] in
{cases}
        esac
        compadd -a names
    elif [[ $words[CURRENT-1] == (-o|--output) ]]; then
        _files
    elif [[ $words[2] == new && $CURRENT != 2 ]]; then
        compadd {templates}
    else
        (( CURRENT == 2 )) && compadd {commands}
        compadd {rules}
        _files
        return 0
    fi
}}
compdef _ncca ncca
"""
_FISH = """complete -c ncca -n 'not __fish_seen_subcommand_from new' -a '{rules}'
complete -c ncca -n __fish_use_subcommand -a '{commands}'
complete -c ncca -n '__fish_seen_subcommand_from new' -f -a '{templates}'
complete -c ncca -s o -l output -r -F
{cases}
"""


def _bash_case(command: str, flags: list[str]) -> str:
    return f"            {command}) words='{' '.join(flags)}' ;;"


def _zsh_case(command: str, flags: list[str]) -> str:
    return f"            {command}) names=({' '.join(flags)}) ;;"


def _fish_case(command: str, flags: list[str]) -> str:
    when = "__fish_use_subcommand" if command == "*" else f"__fish_seen_subcommand_from {command}"
    options = (flag.replace("--", "-l ", 1) for flag in flags if flag != "--output")
    return f"complete -c ncca -n '{when}' {' '.join(options)}"


_SHELLS = {"bash": (_BASH, _bash_case), "zsh": (_ZSH, _zsh_case), "fish": (_FISH, _fish_case)}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=_SHELLS, help="the shell that you use")


def execute(options: Namespace, output: Output) -> int:
    flags = options.flags_by_command()
    form, case = _SHELLS[options.shell]
    bundled = library.entries_in(library.bundled_folder(), "library")
    script = form.format(
        rules=" ".join(entry.id for entry in bundled),
        commands=" ".join(name for name in flags if name != "*"),
        templates=" ".join(templates.NAMES),
        cases="\n".join(case(*pair) for pair in flags.items()),
    )
    if output.as_json:
        output.json({"script": script})
    else:
        output.write(script)
    return YES
