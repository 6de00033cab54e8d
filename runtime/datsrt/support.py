"""What generated code needs beyond Python's own operators, apart from channels.

Nothing here calls a function as `f(*arguments)`: that takes C stack on CPython 3.11, and deep
recursion would overflow it.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from math import copysign, inf, isnan, nan
from types import CodeType, CoroutineType

from datsrt.digits import show
from datsrt.errors import Cause, Failure
from datsrt.line_table import LineTable
from datsrt.unwinding import Cancellable, abandon, abandoning, caught, need_room

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "Lazy",
    "LineTable",
    "OwningCell",
    "TailCall",
    "abandon",
    "abandoning",
    "caught",
    "divide",
    "finish",
    "force",
    "force_blocking",
    "need_room",
    "own_code",
    "quotient",
    "remainder",
    "settle",
    "show",
    "unchecked",
    "vacate",
]


def own_code() -> CodeType:
    """The code of the calling module, which a pool sends to its workers."""
    return sys._getframe(1).f_code


def unchecked(value: object) -> Any:
    """The value, which the source has cast to another type."""
    return value


def quotient(dividend: int, divisor: int) -> int:
    """Division that truncates toward zero."""
    if (dividend < 0) == (divisor < 0):
        return dividend // divisor
    return -(-dividend // divisor)


def remainder(dividend: int, divisor: int) -> int:
    """The remainder of `quotient`, which has the dividend's sign."""
    return dividend - divisor * quotient(dividend, divisor)


def divide(dividend: float, divisor: float) -> float:
    """IEEE division, which never fails."""
    if divisor:
        return dividend / divisor
    if isnan(dividend) or not dividend:
        return nan
    return copysign(inf, dividend) * copysign(1.0, divisor)


class OwningCell(list["Any"]):
    """A variable that is passed by reference, and whose ends a failure cancels."""

    __slots__ = ()


def vacate(cell: list[Any], rest: object) -> None:
    """For generic code that has moved a value out. A plain value stays, as it was only copied."""
    if type(cell) is OwningCell:
        cell[0] = rest


class TailCall(Cancellable):
    """A call that a function leaves to its caller, so that a cycle of them takes no stack."""

    __slots__ = ("call",)

    def __init__(self, call: Callable[..., Any]) -> None:
        self.call = call

    def abandon(self, cause: Cause) -> Iterable[object]:
        return (self.call,)


def finish(result: Any) -> Any:
    """The value of a call that cannot block but may have left a tail call."""
    while type(result) is TailCall:
        call = result.call
        result = call()
    return result


async def settle(result: Any) -> Any:
    """The value of a call to a closure of any kind. No ATS value is a coroutine."""
    while True:
        if type(result) is CoroutineType:
            result = await result
        elif type(result) is TailCall:
            call = result.call
            result = call()
        else:
            return result


def _being_forced() -> None:
    raise Failure("a lazy value is forced while it is already being forced")


class Lazy(Cancellable):
    """A value that is computed at most once. If that fails, the next `force` tries again."""

    __slots__ = ("compute", "value")

    def __init__(self, compute: Callable[..., Any]) -> None:
        self.compute: Callable[[], Any] | None = compute
        self.value: Any = None

    def abandon(self, cause: Cause) -> Iterable[object]:
        return self.compute, self.value

    def begin(self) -> None:
        if self.compute is _being_forced:
            _being_forced()
        self.compute = _being_forced


def force(lazy: Lazy) -> Any:
    compute = lazy.compute
    if compute is not None:
        lazy.compute = _being_forced  # which is what fails, if this is that already
        try:
            value = compute()
            lazy.value = finish(value) if type(value) is TailCall else value
            compute = None
        finally:
            lazy.compute = compute
    return lazy.value


async def force_blocking(lazy: Lazy) -> Any:
    """`force`, for a program in which some lazy value uses channels."""
    compute = lazy.compute
    if compute is not None:
        lazy.begin()
        try:
            lazy.value = await settle(compute())
            compute = None
        finally:
            lazy.compute = compute
    return lazy.value
