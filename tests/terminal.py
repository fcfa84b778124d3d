"""The real program behind a real pseudo-terminal. The benchmarks use it too."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time

import pyte

NCCA = (sys.executable, "-m", "ncca_tui")


class Terminal:
    def __init__(self, *command, size=(80, 24), controlling=False, **env):
        self.fd, child = pty.openpty()
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
        inherited = {
            key: value for key, value in os.environ.items() if key not in ("COLUMNS", "LINES")
        }
        self.process = subprocess.Popen(
            command,
            stdin=child,
            stdout=child,
            stderr=child,
            env=inherited | {"TERM": "xterm-256color", "COLORTERM": "truecolor"} | env,
            start_new_session=True,
            # Without a controlling terminal, ctrl+c and ctrl+z would send no signals.
            preexec_fn=(lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)) if controlling else None,
        )
        os.close(child)
        self.output = bytearray()
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self._shown = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def hang_up(self):
        if self.fd is not None:
            os.close(self.fd)
            self.fd = None

    def send(self, keys):
        os.write(self.fd, keys if isinstance(keys, bytes) else keys.encode())

    def read(self, timeout, most=65536):
        try:
            data = os.read(self.fd, most) if select.select([self.fd], [], [], timeout)[0] else b""
        except OSError:
            data = b""
        self.output += data
        return data

    @property
    def text(self):
        # pyte would print the end of this keyboard-protocol sequence.
        self._stream.feed(bytes(self.output[self._shown :]).replace(b"\x1b[<u", b""))
        self._shown = len(self.output)
        return "\n".join(self.screen.display)

    def expect(self, wanted):
        deadline = time.monotonic() + 30
        while wanted not in self.text:
            assert time.monotonic() < deadline, f"{wanted!r} never appeared in:\n{self.text}"
            self.read(0.05)

    def exit_status(self):
        deadline = time.monotonic() + 30
        while self.process.poll() is None:
            assert time.monotonic() < deadline, "the program did not exit"
            if self.fd is None:
                time.sleep(0.02)
            else:
                self.read(0.05)
        return self.process.returncode
