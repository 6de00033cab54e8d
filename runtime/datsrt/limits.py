"""Room for ATS's deep recursion, while Python code keeps Python's own limits.

`with deep:` surrounds ATS code, and never a wait. `call_limited` calls Python from inside it.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from threading import Lock, local

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from ctypes import c_int
    from typing import Any

# Calls between Python functions take no C stack, so only memory bounds this.
RECURSION_LIMIT = 4_000_000
# A coroutine that runs inside another takes about 400 bytes of it, so these fill half of 8 MiB.
_MOST_NESTED_CALLS = 10_000


class _SharedLimit:
    """Lifts a limit that all system threads share. The last one to leave restores it."""

    def __init__(
        self, read: Callable[[], int], write: Callable[[int], None], lifted: Callable[[], int]
    ) -> None:
        self._read, self._write, self._lifted = read, write, lifted
        self._lock = Lock()
        self._inside = self._saved = 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._saved = self._read()
                self._write(self._lifted())
            self._inside += 1

    def __exit__(self, *error: object) -> None:
        with self._lock:
            self._inside -= 1
            if not self._inside and self._read() == self._lifted():  # else the host has set it
                self._write(self._saved)

    def lift_again(self) -> None:
        """If Python has set the limit meanwhile, that becomes the one to restore."""
        if self._inside and self._read() != self._lifted():
            with self._lock:
                if self._inside and (limit := self._read()) != self._lifted():
                    self._saved = limit
                    self._write(self._lifted())


def _calls_left() -> c_int | None:
    """This system thread's count of the calls that it may still nest, on CPython 3.11.

    `Py_LeaveRecursiveCall` adds one to it. Millions of those would take a second, so the count is
    changed in place, once one such call has shown that it lies where 3.11's headers put it.
    """
    if sys.version_info >= (3, 12) or sys.implementation.name != "cpython":
        return None
    try:
        from ctypes import PYFUNCTYPE, c_int, c_void_p, pythonapi, sizeof

        state = PYFUNCTYPE(c_void_p)(("PyThreadState_Get", pythonapi))()
        leave = PYFUNCTYPE(None)(("Py_LeaveRecursiveCall", pythonapi))
        enter = PYFUNCTYPE(c_int, c_void_p)(("Py_EnterRecursiveCall", pythonapi))
    except (ImportError, AttributeError):
        return None
    count = c_int.from_address(state + 3 * sizeof(c_void_p) + 2 * sizeof(c_int))
    before = count.value
    leave()
    found = count.value == before + 1
    enter(b"")
    return count if found else None


class _ThreadLimit(local):
    """Lifts the recursion limit for one system thread.

    On 3.11 the limit guards the C stack too. Without it, `json.loads` on deep input crashes.
    """

    def __init__(self) -> None:
        count = _calls_left()
        if count is None:
            raise NotImplementedError
        self.left = count
        self.entries: list[tuple[int, int]] = []  # how deep Python was, and what was added

    def __enter__(self) -> None:
        left = self.left
        added = RECURSION_LIMIT - left.value
        self.entries.append((max(sys.getrecursionlimit() - left.value, 0), added))
        left.value += added

    def __exit__(self, *error: object) -> None:
        added = self.entries.pop()[1]
        self.left.value -= added


def _recursion_limit() -> _ThreadLimit | _SharedLimit:
    try:
        return _ThreadLimit()
    except NotImplementedError:
        return _SharedLimit(sys.getrecursionlimit, sys.setrecursionlimit, lambda: RECURSION_LIMIT)


deep = _recursion_limit()
any_digits = _SharedLimit(sys.get_int_max_str_digits, sys.set_int_max_str_digits, lambda: 0)


def needs_any_digits(module: Mapping[str, object]) -> bool:
    """Whether these are the globals of an early module, which prints integers with `str`."""
    return "__places__" in module


def call_limited(function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """Calls Python as from the depth at which it entered ATS, however deep that has gone."""
    if isinstance(deep, _SharedLimit):
        try:
            return function(*arguments)
        finally:
            deep.lift_again()
    if not (entries := deep.entries):
        return function(*arguments)
    left = deep.left
    taken = left.value - sys.getrecursionlimit() + entries[-1][0]
    try:
        left.value -= taken
        return function(*arguments)
    finally:
        left.value += taken


def has_large_stack() -> bool:
    """Whether this thread surely has 8 MiB of C stack, all of which Python lets it use."""
    if sys.platform != "linux" or isinstance(deep, _SharedLimit):
        return False
    import resource
    from threading import current_thread, main_thread

    size, _ = resource.getrlimit(resource.RLIMIT_STACK)
    return current_thread() is main_thread() and not 0 <= size < 8 << 20


def has_stack_left() -> bool:
    """Whether one more thread may run inside this one, where `has_large_stack` lets them nest."""
    return isinstance(deep, _SharedLimit) or deep.left.value > RECURSION_LIMIT - _MOST_NESTED_CALLS
