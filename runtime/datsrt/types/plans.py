"""A quick way to accept a role's message whose payloads are scalars.

A plan is worked out once for each case. It only ever accepts: whatever it cannot is left to
`Constraints`, which also says what is wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from datsrt.types.checking import MEASURES
from datsrt.types.constraints import TYPE_SORTS
from datsrt.types.descriptors import OPERATORS, Case, Node, Term, Variable

# Of a list of values: the state's arguments, and then the index of each payload that has one.
_Formula: TypeAlias = Callable[[list[Any]], Any]


class NoPlan(Exception):
    """The case needs more than a plan can do, such as solving `2 * n`."""


class Plan:
    def __init__(self, case: Case) -> None:
        *payloads, rest = case.fields
        parameters = case.variables[: len(case.indices)]
        self._slots: dict[Variable, int] = {each: at for at, each in enumerate(parameters)}
        self._numbers = [at for at, each in enumerate(parameters) if each.sort not in TYPE_SORTS]
        self._measures: list[tuple[int, Callable[[Any], int]]] = []
        self._tests: list[_Formula] = []
        guards, shown = list(case.guards), []
        for position, type in enumerate(payloads):
            while isinstance(type, Node) and type.kind == "exists":
                *more, type = type.parts
                guards += more
            if not isinstance(type, Node) or type.kind not in (*MEASURES, "float"):
                raise NoPlan
            if type.parts or type.kind == "uint":
                shown.append((type, len(parameters) + len(self._measures)))
                self._measures.append((position, MEASURES[type.kind]))
        for type, slot in shown:
            self._show(type, slot)
        self._tests += map(self._formula, guards)
        assert isinstance(rest, Node)
        self.target = rest.head
        self._arguments = [self._formula(part) for part in rest.parts]

    def arguments(self, state: Node, payloads: Sequence[Any]) -> tuple[Term, ...] | None:
        """Those of the next state, if the message is plainly right."""
        values: list[Any] = list(state.parts)
        for at in self._numbers:
            if not isinstance(values[at], int):
                return None
        for position, measure in self._measures:
            values.append(measure(payloads[position]))
        try:
            for test in self._tests:
                if not test(values):
                    return None
            return tuple([each(values) for each in self._arguments]) if self._arguments else ()
        except ZeroDivisionError:
            return None

    def _show(self, type: Node, slot: int) -> None:
        if type.kind == "uint":
            self._tests.append(lambda values: values[slot] >= 0)
        if not type.parts:
            return
        (index,) = type.parts
        if isinstance(index, Node) and index.kind == "var" and index.head not in self._slots:
            self._slots[index.head] = slot
        else:
            expected = self._formula(index)
            self._tests.append(lambda values: expected(values) == values[slot])

    def _formula(self, term: Term) -> _Formula:
        if isinstance(term, int):
            return lambda _: term
        if isinstance(term, Node) and term.kind == "var" and term.head in self._slots:
            return itemgetter(self._slots[term.head])
        if not isinstance(term, Node) or term.kind != "op":
            raise NoPlan
        operator, operands = OPERATORS[term.head], [self._formula(part) for part in term.parts]
        return lambda values: operator(*[each(values) for each in operands])
