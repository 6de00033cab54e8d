"""The meanings of an overloaded name."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from datsc.check.state.entities import Entity
from datsc.check.terms.rewriting import under_binders
from datsc.check.terms.terms import Fun
from datsc.resolve import tree


class Candidate(NamedTuple):
    symbol: tree.Symbol
    function: Fun
    priority: int


class Candidates:
    """The meanings with one arity, by priority and then latest first.

    Reading a meaning from the library is slow, so each is read only when a choice comes to it.
    """

    def __init__(
        self, node: tree.Overloaded, arity: int, value: Callable[[tree.Symbol], Entity]
    ) -> None:
        self.meanings, self._arity, self._value = node.candidates, arity, value
        self._ranked = sorted(node.candidates, key=lambda pair: -pair[1])
        self.chosen: dict[object, tree.Symbol] = {}  # by the types of the arguments
        self.first_two = list(islice(self, 2))

    def __iter__(self) -> Iterator[Candidate]:
        return self._read(self._ranked)

    def own(self) -> Iterator[Candidate]:
        return self._read(pair for pair in self._ranked if not pair[0].span.source.in_library)

    @cached_property
    def by_reference(self) -> set[int]:
        """The positions where one of them has a `&`."""
        return {n for c in self for n, p in enumerate(c.function.parameters) if p.mode == "&"}

    def _read(self, meanings: Iterable[tuple[tree.Symbol, int]]) -> Iterator[Candidate]:
        for symbol, priority in meanings:
            function = under_binders(self._value(symbol).type)
            if isinstance(function, Fun) and len(function.parameters) == self._arity:
                yield Candidate(symbol, function, priority)
