"""How a signal ends a program that serves."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import trio

from datsrt.errors import report

_SIGNALS = (signal.SIGTERM, signal.SIGINT)
# A program that computes cannot meet its deadline by itself. This much later, it is ended.
_OVERTIME_SECONDS = 1


@contextmanager
def draining_on_signal(drain: Callable[[], None], deadline: float) -> Iterator[None]:
    """The first signal calls `drain` on the event loop, and a second one kills the process."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    token = trio.lowlevel.current_trio_token()
    overdue = threading.Timer(deadline + _OVERTIME_SECONDS, _end_at_once)
    overdue.daemon = True

    def on_signal(*_: object) -> None:
        for number in _SIGNALS:
            signal.signal(number, signal.SIG_DFL)
        overdue.start()
        token.run_sync_soon(drain)

    before = {number: signal.signal(number, on_signal) for number in _SIGNALS}
    try:
        yield
    finally:
        overdue.cancel()
        for number, handler in before.items():
            signal.signal(number, handler)


def _end_at_once() -> None:
    try:
        report("", "error", "the deadline for open sessions has passed")
    finally:
        os._exit(1)
