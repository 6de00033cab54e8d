"""Checks the indices and guards of a value that has the right shape, in the program's layout."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from datsrt.lib import chars, strings
from datsrt.lib.data import items_of
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Node, Term

# The index that a scalar has.
MEASURES: dict[str, Callable[[Any], int]] = {
    "int": int,
    "uint": int,
    "bool": bool,
    "char": chars.code,
    "string": strings.length,
    "bytes": len,
}


def check_indices(
    value: Any,
    type: Term,
    constraints: Constraints,
    other: Callable[[Any, Term], None] | None = None,
) -> None:
    """Adds what the value says to the constraints, for the caller to `finish`.

    `other` gets each part that is no plain data, such as a channel. Any depth is fine.
    """
    pending = [(value, type)]
    while pending:
        value, type = pending.pop()
        type = constraints.opened(type)
        kind, head, parts = type if isinstance(type, Node) else Node("")
        if kind in MEASURES or kind == "float":
            check_scalar(value, Node(kind, head, parts), constraints)
        elif kind in ("tuple", "record"):
            pending += zip(value or (), parts, strict=True)
        elif kind == "data" and head.form == "list":
            items = list(items_of(value))
            for length in parts[1:]:
                constraints.equate(length, len(items))
            pending += [(item, parts[0]) for item in items]
        elif kind == "data" or (kind == "abstract" and head.cases):
            position, fields = head.deconstruct(value) if kind == "data" else (0, [value])
            pending += zip(fields, constraints.enter(head.cases[position], parts), strict=True)
        elif other:
            other(value, type)


def check_scalar(value: Any, type: Node, constraints: Constraints) -> None:
    if type.kind == "uint" and value < 0:
        raise Mismatch("expected an unsigned integer, found a negative one")
    if type.parts:
        constraints.equate(type.parts[0], MEASURES[type.kind](value))
