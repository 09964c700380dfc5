"""Tracks how far a long job has come. Nothing is shown unless the command line asks for it."""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO, TypeVar

Item = TypeVar("Item")
QUIET_SECONDS = 2.0  # Most jobs are over by then.
_LOGGED_EVERY = 10.0  # seconds between the lines of one stage, if the output is not a terminal


class _Display:
    """The display has its own thread, since a stage may be one long call that reports nothing."""

    def __init__(self, stream: TextIO, after: float) -> None:
        self.stream, self.is_terminal = stream, stream.isatty()
        self.name, self.done, self.total = "", 0, 0
        self._after, self._width, self._logged = after, 0, ("", 0.0)
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def begin(self, name: str, total: int) -> None:
        with self._lock:
            self.name, self.done, self.total = name, 0, total
            if not name and self._width:
                self._write("\r" + " " * self._width + "\r")
                self._width = 0
        if name and self._thread.ident is None:
            self._thread.start()

    def end(self) -> None:
        self._ended.set()
        self.begin("", 0)

    def _run(self) -> None:
        wait = self._after
        while not self._ended.wait(wait):
            wait = 0.2
            with self._lock:
                if self.name:
                    self._show()

    def _show(self) -> None:
        line = f"{self.name}: {self.done:,} of {self.total:,}" if self.total else f"{self.name} ..."
        if self.is_terminal:
            self._write("\r" + line.ljust(self._width))
            self._width = len(line)
        elif self.name != self._logged[0] or time.monotonic() > self._logged[1] + _LOGGED_EVERY:
            self._write(line + "\n")
            self._logged = self.name, time.monotonic()

    def _write(self, text: str) -> None:
        with suppress(OSError, ValueError):  # A closed stream must not end the job.
            self.stream.write(text)
            self.stream.flush()


_display: _Display | None = None


def stage(name: str, total: int = 0) -> None:
    """A new part of the job begins. `total` is how many things it will count, if it knows."""
    if _display:
        _display.begin(name, total)


def advance(count: int = 1) -> None:
    if _display:
        _display.done += count


def counted(name: str, items: Iterable[Item], total: int) -> Iterator[Item]:
    """Yields the items, and counts them as a new stage."""
    stage(name, total)
    for item in items:
        yield item
        advance()


def clear() -> None:
    """Clears the line for other output, until the next stage begins."""
    stage("")


@contextmanager
def shown(stream: TextIO | None, after: float = QUIET_SECONDS) -> Iterator[None]:
    """Shows the stages, once the first is `after` seconds old. A program without a console has no stream."""
    global _display
    _display = _Display(stream, after) if stream else None
    try:
        yield
    finally:
        if _display:
            _display.end()
        _display = None
