"""Recursion between blocking functions, on a list.

Resuming nested `await`s costs their depth in time and in C stack. So each cycle of blocking calls
has one call that goes through `nested`, and only the innermost of those is ever resumed.
"""

from __future__ import annotations

from collections.abc import Coroutine, Generator
from types import CoroutineType, coroutine
from typing import Any, TypeVar

from datsrt.unwinding import arguments_of, unwind

DEPTH_LIMIT = 2_000_000
_Result = TypeVar("_Result")


@coroutine
def nested(call: Coroutine[Any, Any, _Result]) -> Generator[Any, _Result, _Result]:
    """Awaits a call that may recurse."""
    return (yield call)


class Stack:
    """A thread that has made a nested call. The scheduler resumes it as it does a coroutine."""

    __slots__ = ("calls", "root")

    def __init__(self, root: Coroutine[Any, Any, Any], call: Coroutine[Any, Any, Any]) -> None:
        self.root = root
        self.calls = [root, call]

    def send(self, value: Any, error: Exception | None = None, /) -> Any:
        """Runs until the thread parks, and gives what it parks on. It first meets any `error`."""
        calls = self.calls
        while True:
            try:
                request = calls[-1].send(value) if error is None else calls[-1].throw(error)
            except StopIteration as stop:
                del calls[-1]
                if not calls:
                    raise
                value, error = stop.value, None
                continue
            except Exception as raised:
                del calls[-1]
                if not calls:
                    raise
                unwind(raised)  # now, so that the traceback does not keep every frame
                error = raised
                continue
            if type(request) is not CoroutineType:
                return request
            value = error = None
            if len(calls) < DEPTH_LIMIT:
                calls.append(request)
            else:
                error = _too_deep(request)

    def close(self) -> None:
        while self.calls:
            self.calls.pop().close()


def _too_deep(call: Coroutine[Any, Any, Any]) -> Exception:
    """The call never starts, so no handler of its own gives up its arguments."""
    error = RecursionError()
    vars(error)["lost"] = [arguments_of(call)]
    return error
