"""Keeps the types that variables have at each point, as the checker goes by."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from datsc.check.solver.solver import Fact
from datsc.check.state.context import Context
from datsc.check.state.entities import Variable
from datsc.check.terms.rewriting import is_faulty, refined
from datsc.check.terms.terms import Term
from datsc.diagnostics.source import Source, Span
from datsc.resolve.tree import Symbol


class Moment(NamedTuple):
    """Some variables' types at one point, with the facts that are known there."""

    types: Mapping[Variable, Term]
    facts: Fact


class Recorder:
    """An `Observer` of one file. Its tables are keyed by offset."""

    def __init__(self, cx: Context, source: Source) -> None:
        self._cx = cx
        self._source = source
        self._starts: dict[int, Moment] = {}
        self._ends: dict[int, Moment] = {}
        self.before_use: dict[int, Moment] = {}
        self.after_use: dict[int, Moment] = {}
        self.meanings: dict[Span, Symbol] = {}

    def reached(self, span: Span) -> None:
        if span.source is self._source and span.start not in self._starts:
            self._starts[span.start] = self._moment(*self._cx.mode.frame.linear)

    def passed(self, span: Span) -> None:
        if span.source is self._source:
            self._ends[span.end] = self._moment(*self._cx.mode.frame.linear)

    def seen(self, variable: Variable, span: Span) -> None:
        if span.source is self._source and span.start not in self.before_use:
            self.before_use[span.start] = self._moment(variable)

    def changed(self, variable: Variable, span: Span) -> None:
        if span.source is self._source:
            self.after_use[span.start] = self._moment(variable)

    def chosen(self, symbol: Symbol, span: Span) -> None:
        self.meanings[span] = symbol

    def linear_at(self, offset: int) -> Moment | None:
        """The linear variables, as an expression that is written at the offset finds them."""
        rest = self._source.text[offset:]
        following = offset + len(rest) - len(rest.lstrip())
        if following in self._starts:
            return self._starts[following]
        points = self._ends | self._starts
        last = max((at for at in points if at <= offset), default=None)
        return None if last is None else points[last]

    def last_known(self, variable: Variable, offset: int) -> Term | None:
        """The type that a linear variable had before an error made it unknown."""
        earlier = sorted((at for at in self._starts if at < offset), reverse=True)
        types = (self._starts[at].types.get(variable) for at in earlier)
        return next((type for type in types if type and not is_faulty(type)), None)

    def _moment(self, *variables: Variable) -> Moment:
        # What a pattern has shown of a type is forgotten when its branch ends.
        in_branch = bool(self._cx.facts.equalities)
        types = {v: refined(v.type) if in_branch else v.type for v in variables}
        return Moment(types, self._cx.facts.solver.facts)
