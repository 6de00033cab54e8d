"""A bound on the work that the types of one expression may take.

Unknowns, equalities and `assume` let a small term stand for a vast one, and comparing two types
both ways doubles at each level. Counting steps, and not time, gives one verdict on every machine.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from datsc.diagnostics.report import Diagnostic, Report
from datsc.diagnostics.source import Span

MOST_STEPS = 500_000

# The walks over terms have no context to keep these in, and compilations run one at a time.
_left = inf
_place: Span | None = None


class _Exhausted(Exception):
    """Abandons the whole program: going on would only meet the same type again."""

    def __init__(self, span: Span) -> None:
        message = "the types here take too long to check"
        note = "help: a datatype counts as one part, however much it holds"
        self.diagnostic = Diagnostic("limit-type-size", span, message, notes=(note,))


@contextmanager
def bounded(report: Report) -> Iterator[None]:
    """Surrounds a check, which ends early if the bound is reached."""
    try:
        yield
    except _Exhausted as exhausted:
        report.add(exhausted.diagnostic)
    finally:
        begin(None)


def begin(span: Span | None) -> None:
    """Starts the count for one construct. With None, nothing is counted."""
    global _left, _place
    _left, _place = MOST_STEPS if span else inf, span


def spend(steps: int = 1) -> None:
    global _left
    _left -= steps
    if _left < 0 and _place:
        raise _Exhausted(_place)
