"""Cancels the channel ends that an exception has unwound past.

Nothing is recorded while a program runs. Each function that holds an end has a `try`, whose handler
puts the end on the exception. Whoever stops the exception then cancels them all, with its cause.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from contextvars import ContextVar
from types import CoroutineType, FunctionType

from datsrt import compatibility
from datsrt.errors import Cause, Raised, SessionFailed, cause_of, describe, report
from datsrt.line_table import NOWHERE, place_of


class Cancellable:
    """A linear value that has to be told when its owner fails, or that holds such values."""

    __slots__ = ()

    def abandon(self, cause: Cause) -> Iterable[object]:
        """Gives this value up, and returns the values that are lost with it."""
        raise NotImplementedError


_CONTAINERS = (tuple, list, FunctionType, Cancellable)
# The resources that a run's threads own, for it to release if it ends before they do.
unreleased: ContextVar[dict[Cancellable, None]] = ContextVar("datsrt.unreleased")


class Flight:
    """One exception on its way from a raise to a handler or to the end of its thread."""

    __slots__ = ("cause", "inherited", "place", "taken")

    def __init__(self, cause: Cause, *, inherited: bool) -> None:
        self.cause = cause
        self.inherited = inherited  # the cause lies in another thread
        self.place = ""  # where this thread met it
        self.taken = False

    def report(self) -> None:
        self.cause.report(self.place)
        if self.inherited and self.place:
            report(self.place, "note", "the session failed here as a result")


def session_failed(cause: Cause) -> Exception:
    """The exception for an operation that needs a lost end."""
    return inheriting(SessionFailed(str(cause)), cause)


def inheriting(error: Exception, cause: Cause) -> Exception:
    """Marks an exception as the result of another thread's failure or cancellation."""
    error.__cause__ = cause.origin
    vars(error)["flight"] = Flight(cause, inherited=True)
    return error


def cancel(values: Iterable[object], cause: Cause) -> None:
    """Cancels every end in the values, also inside data, closures and undelivered messages."""
    pending = list(values)
    seen: dict[int, object] = {}  # keeps each object alive, so that its id stays its own
    while pending:
        value = pending.pop()
        if not isinstance(value, _CONTAINERS) or id(value) in seen:
            continue
        seen[id(value)] = value
        if isinstance(value, Cancellable):
            pending.extend(value.abandon(cause))
        elif isinstance(value, FunctionType):
            pending.extend(captured(value))
        else:
            pending.extend(value)


def captured(closure: FunctionType) -> list[object]:
    values = list(closure.__defaults__ or ())
    for cell in closure.__closure__ or ():
        with suppress(ValueError):  # not bound yet
            values.append(cell.cell_contents)
    return values


def arguments_of(call: object) -> list[object]:
    """Closes a coroutine that has not started, and gives all that was passed to it."""
    if not isinstance(call, CoroutineType) or call.cr_frame is None:
        return [call]
    values = list(call.cr_frame.f_locals.values())
    call.close()
    return [inner for value in values for inner in arguments_of(value)]


def abandon(*held: object) -> None:
    """For the handler of a function that fails while it holds these values."""
    vars(sys.exception()).setdefault("lost", []).append(held)


def abandoning(error: Exception, *held: object) -> Exception:
    """For a function that raises the error while it holds these values."""
    vars(error).setdefault("lost", []).append(held)
    return error


def need_room(*held: object) -> None:
    """Fails now if the stack is nearly full, while it is plain who owns these values.

    A call that is one too deep drops its arguments before any handler has them. So a function that
    handles ends, and may run at any depth, first makes sure that its own calls can start.
    """
    try:
        _four_calls()
    except RecursionError as error:
        error.__dict__["lost"] = [held]  # there is no room to call anything
        raise


def _four_calls(left: int = 3) -> None:
    if left:
        _four_calls(left - 1)


def unwind(error: BaseException, *, in_handler: bool = False) -> Flight:
    """Cancels what the exception has unwound past so far, and drops its traceback.

    With `in_handler`, the outermost frame goes on.
    """
    flight: Flight | None = vars(error).get("flight")
    if flight is None:
        flight = vars(error)["flight"] = Flight(cause_of(error), inherited=False)
    elif flight.taken:  # no clause matched, or one raised it again
        flight.taken = False
        flight.cause.handlers -= flight.inherited
    lost: list[object] = []
    earlier: BaseException | None = error
    while earlier is not None:  # a handler may itself have run out of stack or memory
        lost += vars(earlier).get("lost", ())
        earlier = earlier.__context__
    entry, innermost = error.__traceback__, ""
    code, instruction, place = None, -1, NOWHERE  # a deep recursion repeats one place
    while entry is not None:
        if entry.tb_lasti != instruction or entry.tb_frame.f_code is not code:
            code, instruction = entry.tb_frame.f_code, entry.tb_lasti
            place = place_of(entry.tb_frame, instruction)
        innermost = place.location or innermost
        if place.names:
            lost += compatibility.held_in(entry, goes_on=in_handler)
        entry, in_handler = entry.tb_next, False
    flight.place = flight.place or innermost
    if not flight.inherited:
        flight.cause.place = flight.place
    if lost:
        cancel(lost, flight.cause)
    vars(error).pop("lost", None)
    error.__traceback__ = error.__context__ = None
    return flight


def caught(error: Raised) -> Raised:
    """The first step of every handler."""
    flight = unwind(error, in_handler=True)
    flight.taken = True
    flight.cause.handlers += flight.inherited
    return error


def uncaught(error: Exception) -> Flight:
    """For an exception that has ended its thread."""
    flight = unwind(error)
    if isinstance(error, Raised) and not flight.inherited:
        flight.cause.message = f"uncaught {describe(error)}"
    return flight
