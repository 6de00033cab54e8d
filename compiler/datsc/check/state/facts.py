"""What is known of the statics at one point, and what is still to be proved of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

from datsc.check.solver.solver import Solver
from datsc.check.state.entities import Knowledge
from datsc.check.state.reasons import Obligation, Reason
from datsc.check.terms.terms import Term, Var


class Facts:
    """Other folders change this only through its methods, and those of its solver."""

    def __init__(self) -> None:
        self.solver = Solver()
        self.equalities: list[Var] = []
        self.obligations: list[Obligation] = []
        self.metrics: dict[object, Sequence[Term]] = {}  # of each group's function at hand
        self.depth = 0  # how many functions enclose this point

    def knowledge(self) -> Knowledge:
        return Knowledge(self.solver.facts, len(self.equalities))

    def equate(self, variable: Var, term: Term) -> None:
        variable.equal = term
        self.equalities.append(variable)

    def retract(self, point: Knowledge) -> None:
        self.solver.retract(point.facts)
        while len(self.equalities) > point.equalities:
            self.equalities.pop().equal = None

    def supposing(self, *, deeper: bool = False) -> AbstractContextManager[None]:
        """Forgets afterwards what is assumed inside. No variable escapes from a deeper scope."""
        return _Supposing(self, deeper)

    @contextmanager
    def at_depth(self, depth: int) -> Iterator[None]:
        outer, self.depth = self.depth, depth
        try:
            yield
        finally:
            self.depth = outer

    def measure(self, group: object, metric: Sequence[Term]) -> None:
        self.metrics[group] = metric

    def owe(self, goal: Term, reason: Reason) -> None:
        self.obligations.append(Obligation(goal, self.solver.facts, reason))

    def drop_obligations(self, start: int, keeping: Sequence[Obligation] = ()) -> None:
        self.obligations[start:] = keeping


class _Supposing:
    __slots__ = ("_deeper", "_facts", "_point")

    def __init__(self, facts: Facts, deeper: bool) -> None:
        self._facts, self._deeper = facts, deeper

    def __enter__(self) -> None:
        self._point = self._facts.knowledge()
        self._facts.depth += self._deeper

    def __exit__(self, *_: object) -> None:
        self._facts.depth -= self._deeper
        self._facts.retract(self._point)
