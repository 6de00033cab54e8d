"""Who expects a type or a fact, and what is still to be proved for them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from datsc.check.solver.solver import Fact
from datsc.check.terms.terms import Term
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span


class Reason(NamedTuple):
    """Who expects something, and where. `subject` reads well before "needs"."""

    span: Span
    subject: str
    related: Sequence[Related] = ()
    values: Sequence[tuple[str, Term]] = ()  # the variables involved, with their types
    found: Term | None = None
    expected: Term | None = None
    code: str = "index-unproved"
    advice: str = ""  # the way out, if the types differ

    def at(self, span: Span) -> Reason:
        return Reason(span, *self[1:])


class Obligation(NamedTuple):
    goal: Term
    facts: Fact
    reason: Reason
