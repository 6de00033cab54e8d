"""How a signal ends a program that serves."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import trio

from datsrt.streams import end_at_once

OVERDUE = "the deadline for open sessions has passed"

_SIGNALS = (signal.SIGTERM, signal.SIGINT)
# A program that computes cannot meet its deadline by itself. This much later, it is ended.
_OVERTIME_SECONDS = 1
# A wrapper such as `timeout` signals its child and then its group, which is one request.
_ECHO_SECONDS = 0.05


@contextmanager
def draining_on_signal(drain: Callable[[], None], deadline: float) -> Iterator[None]:
    """The first signal calls `drain` on the event loop, and a second one ends the process."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    token = trio.lowlevel.current_trio_token()
    overdue = threading.Timer(deadline + _OVERTIME_SECONDS, end_at_once, (1, OVERDUE))
    overdue.daemon = True
    first: list[float] = []

    def on_signal(number: int, _: object) -> None:
        if not first:
            first.append(time.monotonic())
            overdue.start()
            token.run_sync_soon(drain)
        elif time.monotonic() - first[0] > _ECHO_SECONDS:
            end_at_once(128 + number, "ended by a second signal")

    before = {number: signal.signal(number, on_signal) for number in _SIGNALS}
    try:
        yield
    finally:
        overdue.cancel()
        for number, handler in before.items():
            signal.signal(number, handler)
