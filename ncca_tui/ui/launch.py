"""Running the app in a real terminal, which may go away."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

from textual import events

from ncca_tui.render.look import TRUECOLOR, Look
from ncca_tui.render.text import printable
from ncca_tui.ui.app import Explorer
from ncca_tui.workspace.document import Document


def run_app(document: Document | Path | None, look: Look, draw: str | None) -> bool:
    """Run the app, and say whether it ended well. If not, Textual has printed the error."""
    if look.colors == TRUECOLOR:
        # Textual goes by this variable alone.
        os.environ["COLORTERM"] = "truecolor"
    options = {}
    if sys.platform != "win32":
        from ncca_tui.ui.terminal.driver import LinkDriver

        options["driver_class"] = LinkDriver
    app = Explorer(document, look, draw, **options)

    def hang_up(*_: object) -> None:
        app.hung_up = True
        with suppress(RuntimeError):
            app.post_message(events.Callback(app.action_leave))

    app.link.on_hangup = hang_up
    for name in ("SIGHUP", "SIGINT", "SIGTERM"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), hang_up)
    # Jobs share the interpreter with the keys, which should not wait long for their turn.
    sys.setswitchinterval(0.001)
    # Without mouse reports the terminal's own selection works, and the link stays quiet.
    app.run(mouse=False)
    if app.farewell and not app.hung_up:
        print(f"ncca: {printable(app.farewell)}", file=sys.stderr)
    # After a panic, Textual leaves the code at None.
    return app.return_code == 0 or app.hung_up
