"""Textual's POSIX driver, made to watch the link and to outlast bad bytes and hangups."""

import asyncio
import codecs
import os
import re
import select
import sys
import time
from contextlib import suppress
from typing import Any

from textual import events
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.keys import _character_to_key
from textual.message import Message

from ncca_tui.ui.terminal.link import Link, Wire
from ncca_tui.ui.terminal.mirror import Mirror

_ALERT_SECONDS = 1.0
_RETRY_SECONDS = 0.1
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
        self._link.on_room = self._wake
        self._link.on_resize = self._forget_screen
        self._mirror = Mirror()
        self._retry: asyncio.TimerHandle | None = None
        self._active = False
        self._hung_up = False
        # Textual would draw on standard error, which people send to a log.
        assert sys.__stdout__ is not None
        self._file = Wire(sys.__stdout__, self._link)  # type: ignore[assignment]

    def write(self, data: str) -> None:
        if self._mirror.take(data):
            self._send_portion()
        else:
            self._send(data)

    def _send(self, data: str) -> None:
        if data:
            self._link.note_queued(data)
            super().write(data)

    def _send_portion(self) -> None:
        link = self._link
        if self._active and self._mirror.behind:
            room = link.room
            portion = self._mirror.portion(room) if room else ""
            if portion:
                link.note_queued(portion)
                request = link.request()
                link.note_queued(request)
                super().write(portion + request)
        link.behind = self._active and self._mirror.behind
        if self._active and link.busy and self._retry is None:
            self._retry = self._loop.call_later(_RETRY_SECONDS, self._try_again)

    def _try_again(self) -> None:
        """Try to send again, in case the answer that would have made room was lost."""
        self._retry = None
        if self._active and not self._link.room:
            self._send(self._link.reminder())
        self._send_portion()

    def _wake(self) -> None:
        if self._link.behind:
            with suppress(RuntimeError):
                self._loop.call_soon_threadsafe(self._send_portion)

    def _forget_screen(self, width: int, height: int) -> None:
        self._mirror.forget(width, height)
        self._loop.call_later(_RETRY_SECONDS, self._send_portion)

    def process_message(self, message: Message) -> None:
        if isinstance(message, events.CursorPosition):
            self._link.note_report(column=message.x + 1)
            return
        if isinstance(message, events.Key):
            if _MODIFIER.fullmatch(message.key.rpartition("+")[2]):
                return
            if message.key in _KEYPAD:
                character = message.character or _KEYPAD[message.key]
                message = events.Key(_character_to_key(character), character)
        super().process_message(message)

    def start_application_mode(self) -> None:
        # A SIGCONT can come without a suspension of ours, and must not start a second reader.
        if not self._active:
            super().start_application_mode()  # type: ignore[no-untyped-call]
            self._active = bool(self._key_thread and self._key_thread.is_alive())
            self._forget_screen(*self._get_terminal_size())
            # With nothing ahead of it, this request tells the bare round trip.
            self._send(self._link.request())

    def disable_input(self) -> None:
        # An answer that came afterwards would be typed into the user's shell or editor.
        reminder = ""
        while self._active and self._link.answer_may_come and not self._hung_up:
            # Only one, since on a slow line each would leave another answer to wait for.
            if not reminder:
                reminder = self._link.reminder()
                self._send(reminder)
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
                text = decoder.decode(data)
                if text:
                    messages += parser.feed(text)
            for message in (*messages, *parser.tick()):
                self.process_message(message)

    def _read(self) -> bytes:
        try:
            return os.read(self.fileno, 4096)
        except OSError:
            return b""
