"""Textual's POSIX driver, made to watch the link and to outlast bad bytes and hangups."""

import codecs
import os
import re
import select
import sys
import time
from typing import Any

from textual import events
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.keys import _character_to_key
from textual.message import Message

from ncca_tui.ui.terminal.escapes import without_repeated_colors
from ncca_tui.ui.terminal.link import Link, Wire

_ALERT_SECONDS = 1.0
# Under the kitty protocol, Textual names these after the keypad and not after what they type.
_KEYPAD = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "divide": "/",
    "decimal": ".",
    "equal": "=",
    "separator": ",",
}
_MODIFIER = re.compile(
    r"(left|right)_(shift|control|alt|super|hyper|meta)|iso_level.*|(caps|num)_lock"
)


class LinkDriver(LinuxDriver):
    def __init__(self, app: Any, **options: Any) -> None:
        super().__init__(app, **options)
        self._link: Link = app.link
        self._link.send = self.write
        self._active = self._hung_up = False
        # Textual would draw on standard error, which people send to a log.
        assert sys.__stdout__ is not None
        self._file = Wire(sys.__stdout__, self._link)  # type: ignore[assignment]

    def write(self, data: str) -> None:
        if data:
            shortened = without_repeated_colors(data)
            self._link.note_queued(shortened)
            super().write(shortened)

    def process_message(self, message: Message) -> None:
        if isinstance(message, events.CursorPosition):
            self._link.note_report(column=message.x + 1)
            return
        if isinstance(message, events.Key):
            if _MODIFIER.fullmatch(message.key.rpartition("+")[2]):
                return
            if sign := _KEYPAD.get(message.key):
                character = message.character or sign
                message = events.Key(_character_to_key(character), character)
        super().process_message(message)

    def start_application_mode(self) -> None:
        # A SIGCONT can come without a suspension of ours, and must not start a second reader.
        if not self._active:
            super().start_application_mode()  # type: ignore[no-untyped-call]
            self._active = bool(self._key_thread and self._key_thread.is_alive())

    def disable_input(self) -> None:
        # An answer that came afterwards would be typed into the user's shell or editor.
        reminder = ""
        while self._active and self._link.answer_may_come and not self._hung_up:
            # Only one, since on a slow line each would leave another answer to wait for.
            if not reminder:
                reminder = self._link.reminder()
                self.write(reminder)
            time.sleep(0.01)
        self._link.forget_requests()
        self._active = False
        super().disable_input()

    def run_input_thread(self) -> None:
        parser = XTermParser(self._debug)
        decoder = codecs.getincrementaldecoder("utf-8")(errors="ignore")
        last_input = time.monotonic()
        while not self.exit_event.is_set():
            # Wake often only just after a key, when a lone escape may have to be told apart.
            patience = 0.02 if time.monotonic() - last_input < _ALERT_SECONDS else 0.5
            messages: list[Message] = []
            if select.select([self.fileno], [], [], patience)[0]:
                data = self._read()
                if not data:
                    self._hung_up = True
                    self._link.on_hangup()
                    return
                last_input = time.monotonic()
                if text := decoder.decode(data):
                    messages += parser.feed(text)
            for message in (*messages, *parser.tick()):
                self.process_message(message)

    def _read(self) -> bytes:
        try:
            return os.read(self.fileno, 4096)
        except OSError:
            return b""
