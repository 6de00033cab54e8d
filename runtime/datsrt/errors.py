"""The ways in which a program fails, and the record of a failure."""

from __future__ import annotations

import sys
from contextlib import suppress

# Messages for Python's own errors. The source line comes from the traceback.
_PYTHON_ERRORS: dict[type[BaseException], str] = {
    ZeroDivisionError: "division by zero",
    RecursionError: "recursion is too deep",
    MemoryError: "out of memory",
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


class ProtocolError(Exception):
    """Python has tried what a type or a protocol does not allow. Nothing has been sent."""


class Cause:
    """An exception that has unwound some frames: what went wrong first, and where."""

    __slots__ = ("foreign", "handlers", "message", "place", "reached_peer")

    def __init__(self, message: str, place: str = "", *, foreign: bool = False) -> None:
        self.message = message
        self.foreign = foreign  # no thread of this run has raised it, so none will report it
        self.place = place  # "FILE:LINE", once a frame outside the library has been unwound
        self.handlers = 0  # how many handlers have taken a `SessionFailed` with this cause
        self.reached_peer = False

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def describe(error: BaseException) -> str:
    """An exception in the words of the ATS program."""
    if isinstance(error, Failure):
        return str(error)
    if isinstance(error, Raised):
        shown = [
            repr(field) if isinstance(field, int | float | str) else "..." for field in error.args
        ]
        return f"exception {error.spelling or type(error).__name__}({', '.join(shown)})"
    if isinstance(error, NameError):
        return f"{error.name} is used before it is initialised"
    return _PYTHON_ERRORS.get(type(error)) or f"{type(error).__name__}: {error}"


def report(place: str, severity: str, message: str) -> None:
    """Prints one line on stderr, after all that the program has printed so far."""
    with suppress(OSError):  # the final flush meets the same error, and deals with it
        sys.stdout.flush()
    print(f"{place}: " * bool(place) + f"{severity}: {message}", file=sys.stderr, flush=True)
