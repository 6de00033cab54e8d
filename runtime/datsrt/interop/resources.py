"""Python objects of linear types, which are released if their owner fails."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from datsrt.errors import Cause, Failure, describe, report
from datsrt.limits import call_limited
from datsrt.unwinding import Cancellable, unreleased


class Resource(Cancellable):
    """The program's ownership of one object."""

    __slots__ = ("_register", "target")

    def __init__(self, target: object) -> None:
        self.target: Any = target
        self._register: dict[Cancellable, None] | None = None

    def own(self) -> None:
        self._register = unreleased.get({})
        self._register[self] = None

    def disown(self) -> bool:
        """Hands the object over to Python. False if that has happened before."""
        register, self._register = self._register, None
        if register is not None:
            del register[self]
        return register is not None

    def abandon(self, cause: Cause) -> Iterable[object]:
        """Leaves the object as a `with` block would on an exception, or else closes it."""
        if self.disown():
            try:
                if hasattr(self.target, "__exit__"):
                    call_limited(self.target.__exit__, (Failure, Failure(str(cause)), None))
                elif hasattr(self.target, "aclose"):
                    _close_soon(self.target, cause)
                elif hasattr(self.target, "close"):
                    call_limited(self.target.close, ())
            except Exception as error:
                _complain(self.target, cause, error)
        return ()


def _close_soon(target: Any, cause: Cause) -> None:
    """Unwinding cannot wait, and the thread's own tasks may be ending."""
    from datsrt import hosts

    hosts.running().close_soon(target, lambda error: _complain(target, cause, error))


def _complain(target: object, cause: Cause, error: Exception) -> None:
    report(cause.place, "warning", f"cannot release a {type(target).__name__}: {describe(error)}")
