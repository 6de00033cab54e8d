"""Sends a label with its payloads. Nothing goes unless the protocol allows all of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from datsrt.interop import ends
from datsrt.interop.claims import Claim
from datsrt.interop.conversion import ToAts, choose_any_object
from datsrt.interop.scalars import SCALARS
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Node, Term, Unknown, evaluate, unknowns
from datsrt.types.protocols import Message, exposed, next_message


class _Outgoing(NamedTuple):
    message: Any
    conversion: ToAts | None
    rest: Term  # the session once it has gone


async def send_all(
    end: ends.End[Any], label: str | None, indices: Mapping[str, int], values: Mapping[str, object]
) -> None:
    """`values` are the payloads in order, by the names that an error gives them."""
    first = end._expect("send" if label is None else "choose")
    with end._refusing(label or "send"):
        try:
            plan = _Plan(end, first, label, indices, values, by_field=False)
        except Mismatch:
            _Plan(end, first, label, indices, values, by_field=True)  # for a closer message
            raise
    for claim in plan.leaving:
        claim.obstacle = ends._LEAVING
    try:
        for message, conversion, rest in plan.messages:
            await end._put(message, conversion)
            end._go_on(rest)
    finally:
        for claim in plan.leaving:
            claim.obstacle = "" if claim.obstacle == ends._LEAVING else claim.obstacle


class _Plan:
    """Checks and converts, and changes nothing. With `by_field` it only looks for the fault."""

    def __init__(
        self,
        end: ends.End[Any],
        first: Message,
        label: str | None,
        indices: Mapping[str, int],
        values: Mapping[str, object],
        *,
        by_field: bool,
    ) -> None:
        self.messages: list[_Outgoing] = []
        self.leaving: list[Claim] = []
        self._end = end
        self._by_field = by_field
        self._wanted = Constraints()
        rest: Term = first.session if label is None else self._label(first, label, indices)
        for name, value in values.items():
            rest = self._payload(next_message(rest, exposed), name, value)
        self._wanted.finish()
        for unknown in unknowns(evaluate(rest)):
            if unknown.sort in SCALARS and self._wanted.may_choose(unknown):
                raise Mismatch(f"give its quantifier, as in {unknown.name}=...")
        choose_any_object(self._wanted)

    def _label(self, step: Message, label: str, indices: Mapping[str, int]) -> Term:
        protocol, position = step.protocol, step.protocol.positions[label]
        case = protocol.cases[position]
        ends._require_state(protocol, case, step.arguments)
        given = {}
        for variable in case.variables:
            if variable.name in indices and variable.sort in SCALARS:
                with _blaming(variable.name):
                    given[variable] = SCALARS[variable.sort](indices[variable.name])
        (rest,) = self._wanted.enter(case, step.arguments, given)
        self._wanted.finish(lenient=True)
        self.messages.append(_Outgoing(protocol.construct(position), None, rest))
        return rest

    def _payload(self, step: Message, name: str, value: object) -> Term:
        assert step.payload is not None
        conversion = ToAts(self._wanted, self._end._runtime)
        message = convert_named(conversion, name, value, step.payload, by_field=self._by_field)
        for claim in conversion.claims:
            if claim is self._end._claim:
                raise Mismatch(f"{name}: an end cannot be sent over itself")
            if claim in self.leaving:
                raise Mismatch(f"{name}: this {claim.shown} is given twice")
        self.leaving += conversion.claims
        self.messages.append(_Outgoing(message, conversion, step.rest))
        return step.rest


def convert_named(conversion: ToAts, name: str, value: Any, type: Term, *, by_field: bool) -> Any:
    """A mismatch names the value. With `by_field` it names the field, and the result is useless."""
    if by_field:
        type = conversion.constraints.opened(type)
        if parts := _parts(name, value, type):
            return [convert_named(conversion, *part, by_field=True) for part in parts]
    with _blaming(name):
        message = conversion.convert(value, type)
        conversion.constraints.finish(lenient=True)
    return message


def _parts(name: str, value: Any, type: Term) -> list[tuple[str, Any, Term]]:
    """The name, the value and the type of each field or item, if the value has its type's form."""
    if isinstance(type, int | Unknown):
        return []
    if type.kind == "record":
        found = value if isinstance(value, Mapping) else getattr(value, "__dict__", {})
        fields = zip(type.head, type.parts, strict=True)
        return [(f"{name}.{label}", found[label], part) for label, part in fields if label in found]
    if not isinstance(value, tuple | list):
        return []
    types = type.parts[:1] * len(value) if _is_list(type) else type.parts * (type.kind == "tuple")
    items = enumerate(zip(value, types, strict=False))
    return [(f"{name}[{position}]", item, part) for position, (item, part) in items]


def _is_list(type: Node) -> bool:
    return type.kind == "data" and type.head.form == "list"


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except Mismatch as mismatch:
        raise Mismatch(f"{name}: {mismatch}") from None
