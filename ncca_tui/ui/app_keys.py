"""The screens, and the keys that work on all of them."""

from ncca_tui.ui.keys import Hint, key, key_for

TITLES = (
    "Rules",
    "Diagram",
    "Conservation",
    "Completion",
    "Simulation",
    "Relabel",
    "Census",
    "Measure",
)

APP_KEYS = [
    *(
        key(str(number), f"show('{title.lower()}')", f"Go to {title}")
        for number, title in enumerate(TITLES, start=1)
    ),
    key("o", "open", "Open a rule by its name, number or file", "open"),
    key("ctrl+n", "new", "Start a new model from a template", "new model"),
    key("e", "edit", "Edit the rule", "edit"),
    key("E", "edit(True)", "Edit the rule in $EDITOR"),
    key("t", "table", "Show the rule's table, and change its entries"),
    key("P", "parameters", "List and set the rule's parameters", "parameters"),
    key("s", "save_as", "Save the rule under a name that you type", "save"),
    key("ctrl+s", "save", "Save the rule to its own file"),
    key("u", "go_back", "Undo a stroke, or go back to the rule before", "back"),
    key("U", "go_forward", "Redo: return to the rule that you went back from"),
    key("y", "copy", "Copy the rule's text, and show it"),
    key("R", "restore", "Restore unsaved work from an earlier run", "restore"),
    key("X", "discard", "Discard unsaved work from an earlier run"),
    key("g", "glyphs", "Draw cells as characters, or as blocks of colour"),
    key("D", "draw_mode", "Switch between scrolling and sweeping, which spares a slow link"),
    key("T", "light", "Switch between the dark and light themes"),
    key("?", "help", "Show help for this screen", "help"),
    key("ctrl+p", "command_palette", "Search all commands"),
    key("escape", "escape", "Close a dialog, leave a mode or stop running work"),
    key("ctrl+z", "suspend_process", "Suspend; the shell's fg resumes"),
    key("q", "leave", "Quit", "quit"),
    key("ctrl+c", "interrupt", "Quit, from any dialog but the editor"),
    key("ctrl+q", "quit", "Quit, even from the editor"),
]


def app_key(action: str) -> str:
    return key_for(APP_KEYS, action)


def app_hints(*actions: str) -> list[Hint]:
    labels = {binding.action: binding.tooltip for binding in APP_KEYS}
    return [Hint(app_key(action), labels[action]) for action in actions]
