"""The ways in which a program fails, and the record of a failure."""

from __future__ import annotations

import sys
from contextlib import suppress

from datsrt import digits
from datsrt.importing import standard_library_first

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from typing import Protocol

    class LostEnd(Protocol):
        def has_witness(self) -> bool: ...


# Messages for Python's own errors. The source line comes from the traceback.
_PYTHON_ERRORS: dict[type[BaseException], str] = {
    ZeroDivisionError: "division by zero",
    RecursionError: "recursion is too deep",
    MemoryError: "out of memory",
    OverflowError: "a number is too large to convert",
}


class Failure(Exception):
    """A fault that no handler in its own thread can catch, such as a failed assertion."""


class Raised(Exception):
    """The base of ATS exceptions. `args` are the constructor's fields."""

    spelling = ""  # its name in the source, if the class has another


class SessionFailed(Raised):
    """The peer of a channel has failed. The one argument gives the cause and its place."""


class PythonError(Raised):
    """Python has raised in a call from ATS. The arguments are the class's name and the message."""


class JsonError(Raised):
    """A value cannot be written as JSON, or read from it. The arguments are the path and why."""


class ProtocolError(Exception):
    """Python has tried what a type or a protocol does not allow. Nothing has been sent."""


class Cause:
    """An exception that has unwound some frames: what went wrong first, and where."""

    __slots__ = (
        "deliberate",
        "ended_thread",
        "ends",
        "foreign",
        "handlers",
        "message",
        "origin",
        "place",
        "reached_peer",
        "reported",
    )

    def __init__(
        self,
        message: str,
        place: str = "",
        *,
        foreign: bool = False,
        deliberate: bool = False,
        origin: BaseException | None = None,
    ) -> None:
        self.message = message
        self.foreign = foreign  # no thread of this run has raised it, so none will report it
        self.deliberate = deliberate  # a cancellation, which ends threads quietly
        self.place = place  # "FILE:LINE", once a frame outside the library has been unwound
        self.handlers = 0  # how many handlers have taken a `SessionFailed` with this cause
        self.origin = origin  # the exception of Python's that it began with
        self.reached_peer = self.ended_thread = self.reported = False
        self.ends: list[LostEnd] = []  # those that were lost with it

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message

    def report(self, place: str = "") -> None:
        """Prints it, and where in Python it was raised. `place` serves if it has none."""
        report(self.place or place, "error", self.message + _python_traceback(self.origin))


def cause_of(error: BaseException) -> Cause:
    origin = error.__cause__ if isinstance(error, PythonError) else None
    return Cause(describe(error), origin=origin)


def _python_traceback(error: BaseException | None) -> str:
    """The lines that Python would print, without the runtime's own calls, if any others remain."""
    entry = error.__traceback__ if error is not None else None
    while entry and _package(entry.tb_frame.f_globals) in ("datsrt", "importlib"):
        entry = entry.tb_next
    if error is None or entry is None:
        return ""
    with standard_library_first():
        from traceback import format_exception

        return "\n" + "".join(format_exception(type(error), error, entry)).rstrip()


def _package(module: dict[str, object]) -> str:
    return str(module.get("__name__")).partition(".")[0]


def describe(error: BaseException) -> str:
    """An exception in the words of the ATS program."""
    if isinstance(error, Failure):
        return str(error)
    if isinstance(error, Raised):
        name = error.spelling or type(error).__name__
        return f"exception {name}({', '.join(map(_shown, error.args))})"
    if isinstance(error, NameError):
        return f"{error.name} is used before it is initialised"
    if isinstance(error, OSError) and error.strerror:
        return f"input or output failed: {error.strerror}"
    return _PYTHON_ERRORS.get(type(error)) or f"{type(error).__name__}: {error}"


def _shown(field: object) -> str:
    if isinstance(field, int):
        return digits.show(field)
    return repr(field) if isinstance(field, float | str) else "..."


def first_of(error: BaseException) -> BaseException:
    """The exception that stands for a group: an exit or an interrupt if there is one."""
    while isinstance(error, BaseExceptionGroup):
        error = (
            next((e for e in error.exceptions if not isinstance(e, Exception)), None)
            or (error.exceptions[0])
        )
    return error


def report(place: str, severity: str, message: str) -> None:
    """Prints on stderr, after all that the program has printed so far. Either may be closed."""
    if sys.stdout is not None:
        with suppress(OSError, ValueError):  # the final flush meets the same error
            sys.stdout.flush()
    if sys.stderr is not None:
        with suppress(OSError, ValueError):
            print(
                f"{place}: " * bool(place) + f"{severity}: {message}", file=sys.stderr, flush=True
            )
