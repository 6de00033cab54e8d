"""The evaluator's values. They never change: what a program writes goes into its pool's memory.

`()` is None, a tuple is a tuple, and numbers, chars and strings are as the IR's constants.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, TypeAlias

from datsc.core import ir

Value: TypeAlias = Any
Environment: TypeAlias = dict[ir.Local, Value]
Operation: TypeAlias = Callable[..., Value]

SESSION_FAILED = "SessionFailed"
LONGEST_SEQUENCE = 1_000_000


@dataclass(eq=False, slots=True)
class Node:
    """A constructed value, an array, a reference, a variable or a lazy value."""

    tag: object
    initial: Sequence[Value]
    shared: bool = False  # several threads may use it, so the order of their accesses matters
    written: bool = False  # on some schedule
    whole: Node | None = None  # the array whose cells these are
    start: int = 0  # in that array


@dataclass(eq=False, slots=True)
class Closure:
    """A function, the variables that it captures, and the functions defined along with it."""

    code: ir.Lambda
    environment: Environment
    group: Sequence[tuple[ir.Local, ir.Lambda]] = ()


@dataclass(eq=False, slots=True)
class End:
    """One end of a channel. A role's end is a tuple of these, with None at its own position."""

    session: Node | None = None  # of a role's end
    stands_for_role: bool = False  # in the invariant; true of one in each tuple


@dataclass(eq=False, slots=True)
class Cause:
    """Why a thread failed, or gave up some ends."""

    message: str
    place: str
    exception: Node | None = None  # each `try` that it passes makes a cause, all for one failure

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


@dataclass(eq=False, slots=True)
class SessionFailure(Node):
    """The exception of an operation whose peer was lost."""

    cause: Cause | None = None


class Fatal(Exception):
    """A failure that no handler in its own thread can catch."""


class Stuck(Exception):
    """No rule applies, which types are meant to rule out."""


class BoundReached(Exception):
    """The search has done all the work that it may."""


class TooLarge(BoundReached):
    """A value has outgrown what one step may work on."""


def within_bound(size: int, limit: int = LONGEST_SEQUENCE) -> None:
    if size > limit:
        raise TooLarge


def list_of(items: Sequence[Value]) -> Node:
    cells = Node(0, ())
    for item in reversed(items):
        cells = Node(1, (item, cells))
    return cells


def tag_of(constructor: ir.Constructor) -> object:
    """Datatypes of one shape may be cast to each other, so their tags are only positions."""
    if constructor.type.kind != "exception":
        return constructor.type.constructors.index(constructor)
    return SESSION_FAILED if constructor.name == SESSION_FAILED else constructor


def bound_by(pattern: ir.Pattern) -> Iterator[ir.Local]:
    if isinstance(pattern, ir.Anything | ir.Alias) and pattern.local is not None:
        yield pattern.local
    if isinstance(pattern, ir.Alias):
        yield from bound_by(pattern.inner)
    elif isinstance(pattern, ir.Unpack | ir.Deconstruct):
        for item in pattern.items:
            yield from bound_by(item)


class Mentions:
    """The variables that occur in pieces of code. Each is bound once, so none is shadowed."""

    def __init__(self) -> None:
        self._known: dict[object, frozenset[ir.Local]] = {}

    def restrict(self, environment: Environment, code: Iterable[object]) -> Environment:
        """The part of an environment that the code can see."""
        if not environment:
            return environment
        seen = self._within(code)
        return {local: value for local, value in environment.items() if local in seen}

    def _within(self, code: Iterable[object]) -> frozenset[ir.Local]:
        found: set[ir.Local] = set()
        for part in code:
            if isinstance(part, ir.Local):
                found.add(part)
            elif isinstance(part, list | tuple):
                found |= self._within(part)
            elif is_dataclass(part) and not isinstance(part, ir.Site | ir.Constructor):
                if part not in self._known:
                    names = [field.name for field in fields(part) if field.name != "span"]
                    self._known[part] = self._within(getattr(part, name) for name in names)
                found |= self._known[part]
        return frozenset(found)
