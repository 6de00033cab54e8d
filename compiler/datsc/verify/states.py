"""What a place holds on one path. That is a type, or one of the kinds that only `verify` makes.

kind       head                                parts
moved                                          what was there; Python still has the reference
empty                                          (`Vacant` has been put there)
view       the `Place` that it borrows
tag        the identity of one offer
offered    that identity, and the tags left    the end after each of those tags
conflict                                       what each of the paths that met had there
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from datsc.core import ir
from datsc.core.types import UNKNOWN, Kind, Type

EMPTY = Type("empty")
ALTERNATIVES = ("offered", "conflict")
_CONTAINERS = ("tuple", "node", *ALTERNATIVES)


class Refusal(Exception):
    """The IR breaks a rule."""


def gone(old: Type) -> Type:
    return old if old.kind == "moved" else Type("moved", None, [old])


def one_of(parts: Sequence[Type], kind: Kind = "conflict", head: object = None) -> Type:
    if len(parts) == 1:
        return parts[0]
    linear, holds = any(p.linear for p in parts), any(p.holds for p in parts)
    return Type(kind, head, parts, linear=linear, holds=holds)


def alternatives(type: Type) -> Sequence[Type]:
    return type.parts if type.kind in ALTERNATIVES else [type]


def leaves(type: Type) -> list[Type]:
    """What is inside the tuples and the known nodes, on any path."""
    if type.kind in _CONTAINERS:
        return [leaf for part in type.parts for leaf in leaves(part)]
    return [type]


def has_end(type: Type) -> bool:
    """Whether there is room for an end, whatever the type's variables stand for."""
    return type.has_end and type.holds


def holds_anyway(type: Type) -> bool:
    """Whether it may hold something even if its variables stand for plain types."""
    if type.kind in ("variable", "apply", "unknown"):
        return False
    holding = [part for part in type.parts if part.holds and type.kind != "end"]
    return type.holds and (not holding or any(map(holds_anyway, holding)))


def is_stale(type: Type) -> bool:
    """Whether cancelling the value could reach an end that now belongs to someone else."""
    return any(leaf.kind == "moved" and leaf.parts[0].holds for leaf in leaves(type))


def reduced(type: Type) -> Type:
    """Applies a function of types, if the type starts with a known one."""
    while type.kind == "apply" and (function := reduced(type.parts[0])).kind == "lambda":
        given = dict(zip(function.head, type.parts[1:], strict=False))
        type = substituted(function.parts[0], given)
    return type


def substituted(type: Type, given: Mapping[object, Type], other: Type | None = None) -> Type:
    """Replaces variables. Those that are not given become `other`, or else stay."""
    if type.kind == "variable":
        return given.get(type.head, other or type)
    if not type.parts:
        return type
    if type.kind == "lambda":
        given = {**given, **{name: Type("variable", name) for name in type.head}}
    parts = [substituted(part, given, other) for part in type.parts]
    holds = type.holds
    if type.kind == "data" and type.linear and any(part.holds for part in type.parts):
        holds = any(part.holds for part in parts)
    return Type(type.kind, type.head, parts, linear=type.linear, holds=holds)


def instance(
    patterns: Sequence[Type], actual: Sequence[Type], wanted: Sequence[Type]
) -> list[Type]:
    """`wanted`, where each variable is what stands in its place in `actual`."""
    given: dict[object, Type] = {}
    pending = list(zip(patterns, actual, strict=False))
    for pattern, type in pending:
        type = reduced(type)
        if pattern.kind == "variable" and type.kind not in ("unknown", "moved", "empty", "tag"):
            given.setdefault(pattern.head, type)
        elif pattern.kind == type.kind != "lambda" and pattern.head == type.head:
            pending += zip(pattern.parts, type.parts, strict=False)
    return [substituted(type, given, UNKNOWN) for type in wanted]


def node(constructor: ir.Constructor, fields: Sequence[Type]) -> Type:
    return Type("node", constructor, fields, linear=True, holds=any(f.holds for f in fields))


def folded(type: Type) -> Type:
    """A node with all its fields as a value of its datatype. Any other type stays as it is."""
    if type.kind != "node" or any(leaf.kind in ("moved", "empty") for leaf in leaves(type)):
        return type
    made: ir.Constructor = type.head
    arguments = instance(made.fields, [folded(part) for part in type.parts], made.arguments)
    return Type("data", made.type.name, arguments, linear=True, holds=type.holds)


def fields(type: Type, constructor: ir.Constructor | None) -> Sequence[Type] | None:
    """Those of a tuple, or of a node with this constructor. None if the type does not say."""
    if constructor is None:
        return type.parts if type.kind == "tuple" else None
    if type.kind == "node" and type.head is constructor:
        return type.parts
    type = folded(type)
    if type.kind != "data" or not type.linear or len(constructor.fields) != constructor.arity:
        return None
    return instance(constructor.arguments, type.parts, constructor.fields)


def part(type: Type, constructor: ir.Constructor | None, index: int) -> Type:
    if type.kind == "moved":  # a field that is not linear may still be read
        old = part(type.parts[0], constructor, index)
        return gone(old) if old.linear else old
    if type.kind == "conflict":
        return one_of([part(each, constructor, index) for each in type.parts])
    known = fields(type, constructor)
    if known is None or index >= len(known):
        return EMPTY if type is EMPTY else UNKNOWN
    return known[index]


def with_part(type: Type, constructor: ir.Constructor | None, index: int, new: Type) -> Type:
    if type.kind == "conflict":
        return one_of([with_part(each, constructor, index, new) for each in type.parts])
    known = fields(type, constructor)
    if known is None or index >= len(known):
        return type if type.kind == "moved" else UNKNOWN
    parts = [*known[:index], new, *known[index + 1 :]]
    return node(constructor, parts) if constructor else Type("tuple", None, parts)


def blurred(type: Type) -> Type:
    """The same value, after code with no signature has used its ends."""
    if type.kind in ALTERNATIVES and all(part.kind == "end" for part in type.parts):
        type = type.parts[0]
    return type.with_parts([UNKNOWN] if type.kind == "end" else [blurred(p) for p in type.parts])


def show(type: Type) -> str:
    name = getattr(type.head, "name", type.head)
    if type.kind not in ("data", "node", "end", "protocol"):
        name = f"{name} sends" if type.kind == "message" else type.kind
    return f"{name}({', '.join([show(part) for part in type.parts])})" if type.parts else str(name)
