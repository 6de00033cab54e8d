"""Follows one role of a session, and checks each message against the values that have crossed.

Python's ends and every wire use it. A monitor never changes: a step gives the next one, so a
message that is refused leaves the session where it was.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from datsrt.types.checking import check_indices
from datsrt.types.constraints import Constraints, Mismatch, Values
from datsrt.types.descriptors import Case, Definition, Node, Term, evaluate
from datsrt.types.protocols import exposed, next_turn

_UNRESTRICTED = [Node(kind) for kind in ("int", "float", "bool", "char", "string", "bytes")]


class Monitor:
    """A role at one state. `kind` is as in `protocols.Turn`, and `cases` go by label."""

    __slots__ = ("_shortcuts", "cases", "kind", "state")

    def __init__(self, state: Term) -> None:
        turn = next_turn(state, exposed)
        self.kind, self.state = turn
        self.cases = {case.name: case for case in turn.cases}
        self._shortcuts: dict[str, Monitor] = {}  # after each label that has nothing to check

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
        if (following := self._shortcuts.get(case.name)) is not None:
            return following
        found = Constraints(trusting=trusting)
        _, following = self.step(
            case, payloads, lambda value, type: check_indices(value, type, found), found
        )
        if not (case.variables or case.guards) and all(
            type in _UNRESTRICTED for type in case.fields[:-1]
        ):
            self._shortcuts[case.name] = following
        return following


def monitor_at(state: Term) -> Monitor:
    """For the state inside a `chrole`."""
    state = evaluate(state)
    if isinstance(state, Node) and state.kind == "role" and not state.parts:
        return _shared(state.head)
    return Monitor(state)


@cache
def _shared(definition: Definition) -> Monitor:
    return Monitor(Node("role", definition))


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
