"""The real app behind a real terminal, on a fast link and on a slow one."""

import itertools
import os
import re
import statistics
import time
from pathlib import Path

import pyte

from tests.benchmarks.analyses import within
from tests.benchmarks.measuring import duration
from tests.terminal import NCCA, Terminal

REPORT_REQUEST = re.compile(rb"\x1b\[(\d+)G\x1b\[6n")
SSH = {"SSH_CONNECTION": "benchmark"}
# Both stay random for ever, which is the most that a picture can cost.
NOISE = {2: "30", 4: "noise.yaml"}
FOUR_STATES = "states: 4\nradius: 1\nformula: (x[-1] + x[0] * x[0] + x[1] * x[0] + x[1]) % 4"


class SlowLink:
    """A serial line holds the app's writes back; sshd buffers them instead."""

    def __init__(self, terminal, buffered, bits_a_second):
        self.terminal, self.buffered = terminal, buffered
        self.rate = bits_a_second / 8
        self.delivered = self.answered = self._seen = 0
        self.last_byte = time.perf_counter()
        self._screen = pyte.Screen(terminal.screen.columns, terminal.screen.lines)
        self._stream = pyte.ByteStream(self._screen)

    @property
    def text(self):
        self._stream.feed(bytes(self.terminal.output[self._seen : self.delivered]))
        self._seen = self.delivered
        return "\n".join(self._screen.display)

    def carry(self, seconds):
        output, end = self.terminal.output, time.perf_counter() + seconds
        piece = int(self.rate / 250)
        while time.perf_counter() < end:
            while self.buffered and self.terminal.read(0):
                pass
            if self.delivered == len(output):
                self.terminal.read(0.002, most=piece)
            if size := min(piece, len(output) - self.delivered):
                due = max(self.last_byte, time.perf_counter() - 0.002) + size / self.rate
                time.sleep(max(0, due - time.perf_counter()))
                self.delivered, self.last_byte = self.delivered + size, due
                self._answer()

    def _answer(self):
        arrived = bytes(self.terminal.output[self.answered : self.delivered])
        requests = list(REPORT_REQUEST.finditer(arrived))
        for request in requests:
            self.terminal.send(b"\x1b[1;%sR" % request[1])
        self.answered += requests[-1].end() if requests else max(0, len(arrived) - 16)

    def until_quiet(self, quiet=0.7):
        self.carry(quiet)
        while time.perf_counter() - self.last_byte < quiet:
            self.carry(0.1)

    def time_shown(self):
        return int(re.findall(r"t=(\d+)", self.text)[-1])


def play_and_pause(rule, buffered, size, bits_a_second, tab="", first_play=0):
    with Terminal(*NCCA, rule, size=size, **(SSH if buffered else {})) as terminal:
        slow, rates, delays = SlowLink(terminal, buffered, bits_a_second), [], []
        slow.until_quiet(1.5)
        terminal.send(tab)
        slow.until_quiet(1.5)
        if first_play:
            terminal.send(" ")
            slow.carry(first_play)
            terminal.send(" ")
            slow.until_quiet()
        for turn in range(5):
            first = slow.time_shown()
            terminal.send(" ")
            slow.carry(played := 2 + turn / 25)
            terminal.send(" ")
            pressed = time.perf_counter()
            slow.until_quiet(0.5)
            delays.append(slow.last_byte - pressed)
            rates.append((slow.time_shown() - first) / played)
        return min(rates), max(delays)


def link():
    Path("noise.yaml").write_text(FOUR_STATES)
    cases = [(q, buffered, (200, 50), 1000) for buffered in (True, False) for q in NOISE]
    cases += [(q, True, size, 128) for size in ((80, 24), (200, 50)) for q in NOISE]
    cases += [(4, False, (80, 24), 128)]
    for q, buffered, size, kilobits in cases:
        rate, delay = play_and_pause(NOISE[q], buffered, size, 1000 * kilobits)
        line = "SSH" if buffered else "a serial line"
        fewest, longest = (20, 0.15) if kilobits == 1000 else (0, 0.2)
        yield (
            f"Playing {q} states at {size[0]}x{size[1]}, {kilobits:,} kbit/s, like {line}",
            f"{rate:.1f} steps/s; quiet after {duration(delay)}",
            f"{fewest} steps/s; " * bool(fewest) + duration(longest),
            rate >= fewest and delay <= longest,
        )


def pictures():
    """Screens whose every step is more than the link carries, once the app has noticed that."""
    screens = {"`bml`": ("bml", ""), "`hpp-gas`": ("hpp-gas", ""), "the census": ("184", "7")}
    for size, name in itertools.product(((80, 24), (200, 50)), screens):
        rule, tab = screens[name]
        rate, delay = play_and_pause(rule, True, size, 128_000, tab, first_play=5)
        yield (
            f"Playing {name} at {size[0]}x{size[1]}, 128 kbit/s, after a first 5 s",
            f"{rate:.1f} steps/s; quiet after {duration(delay)}",
            "200 ms",
            delay <= 0.2,
        )
    delay = play_and_pause("bml", True, (200, 50), 128_000)[1]
    yield "`bml` at 200x50, first paused after 2 s", f"quiet after {duration(delay)}", "", None


def key_behind(slow, tab):
    """How long a dialog takes to show while a screen is still arriving."""
    slow.terminal.send(tab)
    slow.carry(0.8)
    assert "Open a rule" not in slow.text
    slow.terminal.send("o")
    pressed = time.perf_counter()
    while "Open a rule" not in slow.text:
        slow.carry(0.02)
    delay = time.perf_counter() - pressed
    slow.terminal.send("\x1b")
    slow.carry(0.3)
    return delay


def tabs():
    """The bytes of each screen on a fast link, and a key's delay behind one on a slow link."""
    for size, most in (((80, 24), 12), ((200, 50), 50)):
        with Terminal(*NCCA, size=size) as terminal:
            drain(terminal, 2)
            costs = {"first frame": len(terminal.output)}
            for key in "2345678":
                before = len(terminal.output)
                response(terminal, key)
                costs[f"tab {key}"] = len(terminal.output) - before
        with Terminal(*NCCA, "184", size=size, **SSH) as terminal:
            slow = SlowLink(terminal, True, 128_000)
            slow.until_quiet(1.5)
            delay = max(key_behind(slow, tab) for tab in "75")
        worst = max(costs, key=costs.get)
        yield (
            "Screens at {}x{}; a key while tab 7 or 5 arrives at 128 kbit/s".format(*size),
            f"first {costs['first frame'] / 1000:.1f} kB, "
            f"largest {costs[worst] / 1000:.1f} kB ({worst}); {duration(delay)}",
            f"{most} kB, or else 500 ms",
            costs[worst] <= 1000 * most or delay <= 0.5,
        )


def drain(terminal, quiet):
    """The time of the last byte before a silence of this length."""
    last = time.perf_counter()
    while terminal.read(quiet):
        last = time.perf_counter()
    return last


def cpu_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def idle(seconds=10):
    with Terminal(*NCCA, "184") as terminal:
        drain(terminal, 2)
        written, used = len(terminal.output), cpu_seconds(terminal.process)
        drain(terminal, seconds)
        written, used = len(terminal.output) - written, cpu_seconds(terminal.process) - used
    measured = f"{written} bytes, {used / seconds:.1%} of a core"
    yield "A paused app, for 10 s", measured, "0 bytes, under 0.5%", not written and used < 0.05


def response(terminal, keys):
    pressed = time.perf_counter()
    terminal.send(keys)
    return drain(terminal, 1) - pressed


def screens():
    with Terminal(*NCCA, "moreira-example") as terminal:
        drain(terminal, 1.5)
        time_taken = max(response(terminal, key) for key in "6\r45")
        assert "decoding matches" in terminal.text
    yield within("The slowest screen for the paper's Example 1, key to last byte", time_taken, 1)
    for size in ((80, 24), (200, 50)):
        with Terminal(*NCCA, "184", size=size) as terminal:
            drain(terminal, 1.5)
            response(terminal, "7]]")
            time_taken = statistics.median(response(terminal, "r") for _ in range(5))
            assert "1,876,088,314" in terminal.text
        yield within(
            "A random page among 1,876,088,314 rules at {}x{}".format(*size), time_taken, 0.2
        )
