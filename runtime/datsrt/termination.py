"""SIGTERM, as an exception that lets a program flush, report and release before it ends."""

from __future__ import annotations

import os
import signal
import sys
import time
from _thread import interrupt_main, start_new_thread
from collections.abc import Callable
from contextlib import suppress

from datsrt.streams import end_at_once

STATUS = 128 + signal.SIGTERM
# Python that the program has called may be impossible to interrupt.
GRACE_SECONDS = 5.0


class Terminated(BaseException):
    """Like `KeyboardInterrupt`, it passes every handler."""


def interrupt() -> None:
    raise Terminated


class Termination:
    """Handles SIGTERM inside a block, unless the host does or this is not the main thread."""

    def __init__(self) -> None:
        self.stop: Callable[[], None] = interrupt  # runs in the signal handler
        self.requested = False
        self._process: int | None = None
        self._is_stopping = False
        self._usual_hook = sys.unraisablehook

    def __enter__(self) -> None:
        if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
            self._process = os.getpid()
            with suppress(ValueError):
                signal.signal(signal.SIGTERM, self._on_signal)

    def __exit__(self, *error: object) -> None:
        if signal.getsignal(signal.SIGTERM) == self._on_signal:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if sys.unraisablehook == self._on_ignored:
            sys.unraisablehook = self._usual_hook
        self._process = None

    def _on_signal(self, *_: object) -> None:
        if os.getpid() != self._process:  # a fork has inherited the handler
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            signal.raise_signal(signal.SIGTERM)
        elif not self._is_stopping:  # `timeout` signals its child, and then the whole group
            if not self.requested:
                self._usual_hook, sys.unraisablehook = sys.unraisablehook, self._on_ignored
                start_new_thread(self._end_if_overdue, ())
            self.requested = self._is_stopping = True
            self.stop()

    def _on_ignored(self, ignored: sys.UnraisableHookArgs) -> None:
        """Python drops what is raised in a finaliser, so the signal must come again."""
        if ignored.exc_type is not Terminated:
            self._usual_hook(ignored)
            return
        self._is_stopping = False
        start_new_thread(self._signal_again, ())

    def _signal_again(self) -> None:
        time.sleep(0.01)  # until the hook has returned
        if self._process is not None:
            interrupt_main(signal.SIGTERM)

    def _end_if_overdue(self) -> None:
        time.sleep(GRACE_SECONDS)
        if self._process is not None:
            end_at_once(STATUS)
