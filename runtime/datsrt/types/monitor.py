"""Follows one role of a session, and checks each message against the values that have crossed.

Python's ends and every wire use it. A monitor never changes: a step gives the next one, so a
message that is refused leaves the session where it was.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from datsrt.types.checking import check_indices
from datsrt.types.constraints import Constraints, Mismatch, Values
from datsrt.types.descriptors import Case, Definition, Node, Term
from datsrt.types.plans import NoPlan, Plan
from datsrt.types.protocols import exposed, next_turn


class Monitor:
    """A role at one state. `kind` is as in `protocols.Turn`, and `cases` go by label."""

    __slots__ = ("_plans", "cases", "kind", "state")

    def __init__(self, state: Node) -> None:
        self.state = state
        self.kind, self.cases, self._plans = _table(state.head if state.kind == "role" else None)

    def step(
        self,
        case: Case,
        values: Sequence[Any],
        convert: Callable[[Any, Term], Any],
        constraints: Constraints,
        indices: Values | None = None,
    ) -> tuple[list[Any], Monitor]:
        """The converted payloads and the next monitor, or else `Mismatch`.

        `convert` takes a value and its type, and tells `constraints` what the value shows. They are
        `trusting` for a message from checked code. `indices` are those that its sender has named.
        """
        *types, rest = constraints.enter(case, self.state.parts, indices)
        if len(values) != len(types):
            wanted = f"{len(types)} payload{'s' * (len(types) != 1)}"
            raise Mismatch(f"{case.name} has {wanted}, not {len(values)}")
        converted = list(map(convert, values, types))
        constraints.finish()
        return converted, monitor_at(rest)

    def after(self, case: Case, payloads: Sequence[Any], *, trusting: bool) -> Monitor:
        """As `step`, for payloads that have the right shape and the program's layout."""
        plan = self._plans.get(case.name)
        if plan and (arguments := plan.arguments(self.state, payloads)) is not None:
            return (
                Monitor(Node("role", plan.target, arguments)) if arguments else _shared(plan.target)
            )
        found = Constraints(trusting=trusting)
        return self.step(
            case, payloads, lambda value, type: check_indices(value, type, found), found
        )[1]


def monitor_at(state: Term) -> Monitor:
    """For the state inside a `chrole`."""
    return Monitor(exposed(state))


@cache
def _shared(definition: Definition) -> Monitor:
    return Monitor(Node("role", definition))


@cache
def _table(definition: Definition | None) -> tuple[str, dict[str, Case], dict[str, Plan]]:
    turn = next_turn(Node("role" if definition else "opaque", definition), exposed)
    plans = {}
    for case in turn.cases:
        with suppress(NoPlan):
            plans[case.name] = Plan(case)
    return turn.kind, {case.name: case for case in turn.cases}, plans


def message_of(case: Case, payloads: Sequence[Any]) -> tuple[int, Any]:
    """As it travels between roles; see `datsrt.roles`."""
    return case.number, payloads[0] if len(payloads) == 1 else tuple(payloads) or None


def parts_of(monitor: Monitor, message: tuple[int, Any]) -> tuple[Case, Sequence[Any]]:
    """The case and the payloads of a message from checked code."""
    number, payload = message
    for case in monitor.cases.values():
        if case.number == number:
            return case, (payload,) if len(case.fields) == 2 else payload or ()
    raise Mismatch("its label is not one of this state")
