"""The two counters of one compilation: stamps, and the work that types may still take.

A stamp says which of two variables is older. The count of work bounds each expression: unknowns,
equalities and `assume` let a small term stand for a vast one, and comparing two types both ways
doubles at each level. Counting steps, and not time, gives one verdict on every machine.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count
from math import inf

from datsc.diagnostics.report import Diagnostic, Report
from datsc.diagnostics.source import Span

MOST_STEPS = 500_000
FIRST_STAMP = 1  # of the variables that are constants of the compiler, and so older than any other


class _Exhausted(Exception):
    """Abandons the whole program: going on would only meet the same type again."""

    def __init__(self, span: Span) -> None:
        message = "the types here take too long to check"
        note = "help: a datatype counts as one part, however much it holds"
        self.diagnostic = Diagnostic("limit-type-size", span, message, notes=(note,))


class Counters:
    __slots__ = ("place", "stamps", "steps_left")

    def __init__(self) -> None:
        self.stamps = count(FIRST_STAMP + 1)
        self.steps_left = inf
        self.place: Span | None = None

    def activate(self) -> None:
        """Makes these the counters of this thread. Walks over terms have no context to ask."""
        _active.set(self)

    def begin(self, span: Span | None) -> None:
        """Starts the count of work for one construct. With None, nothing is counted."""
        self.steps_left, self.place = MOST_STEPS if span else inf, span

    @contextmanager
    def bounded(self, report: Report) -> Iterator[None]:
        """Surrounds a check, which ends early if the bound is reached."""
        try:
            yield
        except _Exhausted as exhausted:
            report.add(exhausted.diagnostic)
        finally:
            self.begin(None)


_active: ContextVar[Counters] = ContextVar("counters")


def next_stamp() -> int:
    return next(_active.get().stamps)


def spend(steps: int = 1) -> None:
    counters = _active.get()
    counters.steps_left -= steps
    if counters.steps_left < 0 and counters.place:
        raise _Exhausted(counters.place)
