"""Python's limits: lifted while ATS code runs, and back in force while it calls Python."""

from __future__ import annotations

import re
import sys
from collections.abc import Awaitable, Callable, Generator, Sequence
from threading import Lock, get_ident
from types import coroutine
from typing import Any

from datsrt.program import RECURSION_LIMIT

_USUAL_DEPTH = 1000
# Later versions guard the C stack by other means.
_LIMIT_GUARDS_C_STACK = sys.version_info < (3, 12)


class _Unlimited:
    """Lifts the limits. All system threads share them, so the last one to leave restores them."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._inside: list[int] = []  # a system thread for each entry
        self._saved = (0, 0)

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._saved = sys.getrecursionlimit(), sys.get_int_max_str_digits()
                sys.set_int_max_str_digits(0)
            self._inside.append(get_ident())
            sys.setrecursionlimit(RECURSION_LIMIT)

    def __exit__(self, *error: object) -> None:
        with self._lock:
            self._inside.remove(get_ident())
            if not self._inside:
                sys.setrecursionlimit(self._saved[0])
                sys.set_int_max_str_digits(self._saved[1])

    def suspend(self) -> bool:
        """Leaves the usual room for recursion, unless another system thread needs more."""
        with self._lock:
            alone = self._inside.count(get_ident()) == len(self._inside)
            if not alone or sys.getrecursionlimit() != RECURSION_LIMIT:
                return False
            depth = max(_USUAL_DEPTH, self._saved[0])
            try:
                sys.setrecursionlimit(depth)
            except RecursionError as refusal:  # only its message tells the present depth
                depth = int(re.findall(r"\d+", str(refusal))[-1])
            sys.setrecursionlimit(depth + _USUAL_DEPTH)
            return True


unlimited = _Unlimited()


def call_limited(function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """Without a limit, `json.loads` on deep input would crash the process instead of raising."""
    suspended = _LIMIT_GUARDS_C_STACK and unlimited.suspend()
    try:
        return function(*arguments)
    finally:
        if suspended:
            sys.setrecursionlimit(RECURSION_LIMIT)


@coroutine
def await_limited(awaitable: Awaitable[Any]) -> Generator[Any, Any, Any]:
    """`call_limited` for each stretch between two waits, since ATS threads run during those."""
    steps, reply = awaitable.__await__(), None
    while True:
        try:
            request = call_limited(steps.send, (reply,))
        except StopIteration as stop:
            return stop.value
        reply = yield request
