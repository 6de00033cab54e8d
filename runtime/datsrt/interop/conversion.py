"""Turns ATS values into Python's and back, by their types. docs/calling-python.md has the table.

A conversion also gives each index that it meets to its `Constraints`, for the caller to finish.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import inf
from types import CoroutineType
from typing import Any, NamedTuple

from datsrt.interop import mappings
from datsrt.interop.claims import Claim, Handle, Held, Owner, States, claim_of
from datsrt.interop.resources import Resource
from datsrt.interop.scalars import SCALARS, unexpected
from datsrt.lib.data import items_of, to_list
from datsrt.types.checking import check_indices, check_scalar
from datsrt.types.constraints import Constraints, Mismatch, Place
from datsrt.types.descriptors import Node, Term, evaluate, is_linear, representation, show

# What a type variable stands for when Python chooses it: any object, passed through untouched.
ANY_OBJECT = Node("object")
_NOTHING = Node("")
_MISSING = object()


class Compound(NamedTuple):
    """A value whose parts have yet to be converted."""

    values: Sequence[Any]
    types: Sequence[Term]
    build: Callable[[list[Any]], Any]
    steps: Sequence[object] | None  # the label or position of each, unless it is the value itself
    node: object = None  # of a datatype from Python: every cycle passes through one


class _Conversion:
    """With `sealed`, the representation of an abstract type stays hidden in a `Handle`."""

    in_bulk = True  # a list of scalars is converted at once, so a fault has no position
    deepest: float = inf

    def __init__(
        self, constraints: Constraints, runtime: Owner | None = None, *, sealed: bool = True
    ) -> None:
        self.constraints = constraints
        self.runtime = runtime
        self.sealed = sealed

    def convert(self, value: Any, type: Term) -> Any:
        """Takes no stack, so data may be as deep as memory allows."""
        start = self.constraints.place
        try:
            return self._walk(value, type)
        except Mismatch as mismatch:
            mismatch.place = mismatch.place or self.constraints.place
            raise
        finally:
            self.constraints.place = start

    def _walk(self, value: Any, type: Term) -> Any:
        constraints = self.constraints
        result = self._step(value, constraints.opened(type))
        if not isinstance(result, Compound):
            return result
        path: list[tuple[Compound, list[Any], Place, int]] = [(result, [], constraints.place, 0)]
        inside = {id(result.node)}
        while True:
            compound, done, place, depth = path[-1]
            if (at := len(done)) == len(compound.values):
                path.pop()
                inside.discard(id(compound.node))
                constraints.place = place
                if not path:
                    return compound.build(done)
                path[-1][1].append(compound.build(done))
                continue
            if compound.steps is not None:
                place, depth = (place, compound.steps[at]), depth + 1
            if depth > self.deepest:
                raise Mismatch(f"the nesting is deeper than {self.deepest}")
            constraints.place = place
            result = self._step(compound.values[at], constraints.opened(compound.types[at]))
            if not isinstance(result, Compound):
                done.append(result)
            elif result.node is not None and id(result.node) in inside:
                raise Mismatch("the value contains itself")
            else:
                inside.add(id(result.node))
                path.append((result, [], place, depth))

    def _step(self, value: Any, type: Term) -> Any:
        raise NotImplementedError

    def _shape(self, type: Term) -> str:
        kind, head, _ = type if isinstance(type, Node) else _NOTHING
        if kind not in ("data", "abstract"):
            return kind
        if head.form:
            return str(head.form)
        if kind == "abstract":
            return "assumed" if head.cases and not self.sealed else "handle"
        return "handle" if head.library else "data"  # such as a map, which has invariants

    def _assumed(self, value: Any, type: Node) -> Compound:
        return Compound(
            [value], self.constraints.enter(type.head.cases[0], type.parts), _only, None
        )

    def is_option(self, type: Term) -> bool:
        node = mappings.bare(type)
        if self._shape(node) == "assumed":
            return self.is_option(representation(node))
        return self._shape(node) == "option"

    def _pairs(
        self,
        entries: Iterable[tuple[Any, Any]],
        type: Node,
        build: Callable[[list[tuple[Any, Any]]], Any],
    ) -> Compound:
        """The keys and the items of a table or a map, in turn."""
        values = [part for entry in entries for part in entry]
        steps = [key for key in values[::2] for _ in range(2)]
        types = type.parts * (len(values) // 2)
        return Compound(
            values, types, lambda got: build(list(zip(got[::2], got[1::2], strict=True))), steps
        )

    def _measure(self, type: Node, index: int) -> None:
        """For a list or an option, which may be indexed after its item's type."""
        for expected in type.parts[1:]:
            self.constraints.equate(expected, index)


class ToPython(_Conversion):
    """With `lending`, the program keeps its resources."""

    lending = False

    def __init__(
        self,
        constraints: Constraints,
        runtime: Owner | None = None,
        states: States | None = None,
        *,
        sealed: bool = True,
    ) -> None:
        super().__init__(constraints, runtime, sealed=sealed)
        self._states = states

    def _step(self, value: Any, type: Term) -> Any:
        shape = self._shape(type)
        if not isinstance(type, Node):
            return Handle(Claim(value, type, self.runtime))
        if shape in SCALARS:
            check_scalar(value, type, self.constraints)
            return value
        if shape == "tuple":
            return Compound(value, type.parts, tuple, range(len(value))) if type.parts else None
        if shape == "record":
            return Compound(
                value, type.parts, lambda got: dict(zip(type.head, got, strict=True)), type.head
            )
        if shape == "list":
            items = list(items_of(value))
            self._measure(type, len(items))
            if self.in_bulk and _is_plain_scalar(type.parts[0]):
                return items
            return Compound(items, [type.parts[0]] * len(items), list, range(len(items)))
        if shape == "option":
            self._measure(type, value is not None)
            if _may_be_none(type.parts[0]):
                return value and Compound(value, type.parts, tuple, [0])
            return value and Compound(value, type.parts, _only, None)
        if shape in mappings.FORMS:
            return self._mapping(value, type)
        if shape == "data":
            position, fields = type.head.deconstruct(value)
            case = type.head.cases[position]
            types = self.constraints.enter(case, type.parts)
            if not types:
                return case.name
            return Compound(fields, types, lambda got: (case.name, *got), range(1, len(types) + 1))
        if shape == "assumed":
            return self._assumed(value, type)
        if shape == "object":
            return self._object(value, type)
        return self._held(value, type)

    def _mapping(self, value: Any, type: Node) -> Any:
        if not self.sealed:
            return self._pairs(mappings.entries_of(value, type), type, dict)
        if not mappings.is_readable(type.parts[0]) or is_linear(evaluate(type.parts[1])):
            return self._held(value, type)
        runtime, states = self.runtime, self._states

        def read(part: Any, part_type: Term) -> Any:
            return ToPython(Constraints(trusting=True), runtime, states).convert(part, part_type)

        return mappings.MappingHandle(Claim(value, type, runtime, states), type, read)

    def _object(self, value: Any, type: Node) -> Any:
        if type == ANY_OBJECT or not type.head.linear:
            return value
        if not self.lending:
            value.disown()
        return value.target

    def _held(self, value: Any, type: Node) -> Held:
        claim = Claim(value, type, self.runtime, self._states)
        if type.kind in ("chpos", "chneg", "service"):
            from datsrt.interop.ends import End, Service  # late, as it imports this module

            return Service(claim) if type.kind == "service" else End(claim)
        if type.kind == "chrole":
            from datsrt.interop.role_ends import RoleEnd  # likewise

            return RoleEnd(claim)
        if type.parts:
            check_indices(value, type, self.constraints)
        return Handle(claim)


class ToAts(_Conversion):
    """Changes nothing until `commit`."""

    unexpected = staticmethod(unexpected)

    def __init__(
        self, constraints: Constraints, runtime: Owner | None = None, *, sealed: bool = True
    ) -> None:
        super().__init__(constraints, runtime, sealed=sealed)
        self.claims: dict[Claim, None] = {}  # the linear ones that were met
        self.resources: list[Resource] = []

    def commit(self) -> None:
        """Takes the linear values away from Python."""
        self.take_claims()
        self.own_resources()

    def take_claims(self) -> None:
        for claim in self.claims:
            claim.end("was given away")

    def own_resources(self) -> None:
        for resource in self.resources:
            resource.own()

    def _step(self, value: Any, type: Term) -> Any:
        if self.constraints.may_choose(type):
            self.constraints.equate(type, ANY_OBJECT)
            type = ANY_OBJECT
        shape = self._shape(type)
        if not isinstance(type, Node):
            return self._held(value, type)
        if shape in SCALARS:
            value = SCALARS[shape](value)
            check_scalar(value, type, self.constraints)
            return value
        if shape == "tuple" and not type.parts:
            if value is not None:
                raise unexpected("None", value)
            return None
        if shape == "tuple":
            return Compound(
                self._items(value, len(type.parts)), type.parts, tuple, range(len(type.parts))
            )
        if shape == "record":
            return Compound(self._fields(value, type), type.parts, tuple, type.head)
        if shape == "list":
            return self._list(value, type)
        if shape == "option":
            self._measure(type, value is not None)
            if value is None:
                return None
            if _may_be_none(type.parts[0]):
                return Compound(self._items(value, 1), type.parts, list, [0])
            return Compound([value], type.parts, list, None)
        if shape in mappings.FORMS and not (self.sealed and isinstance(value, Held)):
            entries = self._entries(value, type)
            return self._pairs(entries, type, lambda got: mappings.make(got, type))
        if shape == "data":
            return self._data(value, type)
        if shape == "assumed":
            return self._assumed(value, type)
        return self._object(value, type) if shape == "object" else self._held(value, type)

    def _list(self, value: Any, type: Node) -> Any:
        if not isinstance(value, Sequence) or isinstance(value, str | bytes | bytearray):
            raise unexpected("a list", value)
        items, item_type = list(value), type.parts[0]
        self._measure(type, len(items))
        if self.in_bulk and isinstance(item_type, Node) and _is_plain_scalar(item_type):
            return to_list(list(map(SCALARS[item_type.kind], items)))
        return Compound(items, [item_type] * len(items), to_list, range(len(items)))

    def _data(self, value: Any, type: Node) -> Any:
        definition = type.head
        name, *fields = value if isinstance(value, tuple | list) and value else [value]
        if not isinstance(name, str) or name not in definition.positions:
            raise self.unexpected(f"a {definition.name} ({', '.join(definition.positions)})", value)
        position = definition.positions[name]
        types = self.constraints.enter(definition.cases[position], type.parts)
        if len(fields) != len(types):
            raise self.unexpected(f"{name} with {len(types)} field{'s' * (len(types) != 1)}", value)
        if not types:
            return definition.construct(position)
        steps = range(1, len(types) + 1)
        return Compound(
            fields, types, lambda got: definition.construct(position, got), steps, value
        )

    def _items(self, value: Any, count: int) -> Sequence[Any]:
        if not isinstance(value, tuple | list) or len(value) != count:
            raise unexpected(f"a tuple of {count}", value)
        return value

    def _fields(self, value: Any, type: Node) -> list[Any]:
        """From a mapping, or from the attributes of an object such as a dataclass."""
        if isinstance(value, Mapping):
            fields = [value.get(label, _MISSING) for label in type.head]
        else:
            fields = [getattr(value, label, _MISSING) for label in type.head]
        if any(field is _MISSING for field in fields):
            raise unexpected(f"a record with {', '.join(type.head)}", value)
        return fields

    def _entries(self, value: Any, type: Node) -> Iterable[tuple[Any, Any]]:
        # With `sealed`, the program may have types of key that no dict can hold.
        if self.sealed and not mappings.is_readable(type.parts[0]):
            raise unexpected(f"{show(evaluate(type))} as ATS gave it", value)
        if not isinstance(value, Mapping):
            raise unexpected("a dict", value)
        return value.items()

    def _object(self, value: Any, type: Node) -> Any:
        if isinstance(value, CoroutineType):  # the program would take it for a call of its own
            raise unexpected("an object that is no coroutine", value)
        if type == ANY_OBJECT or not type.head.linear:
            return value
        self.resources.append(Resource(value))
        return self.resources[-1]

    def _held(self, value: Any, type: Term) -> Any:
        if not isinstance(value, Held):
            raise unexpected(f"{show(evaluate(type))} as ATS gave it", value)
        claim = claim_of(value)
        if claim.obstacle or claim in self.claims:
            raise Mismatch(f"this {claim.shown} {claim.obstacle or 'is given twice'}")
        if claim.runtime not in (None, self.runtime):
            raise Mismatch(f"this {claim.shown} belongs to another runtime")
        try:
            self.constraints.equate(type, claim.type)
        except Mismatch:
            wanted = show(evaluate(type))
            other = "another type of that name, or another module's"
            found = other if wanted == claim.shown else claim.shown
            raise Mismatch(f"expected {wanted}, found {found}") from None
        if claim.linear:
            self.claims[claim] = None
        return claim.value


def choose_any_object(constraints: Constraints) -> None:
    """Settles the type variables that no value has decided."""
    for unknown in constraints.made:
        if unknown.value is None:
            unknown.value = ANY_OBJECT


def _only(items: list[Any]) -> Any:
    return items[0]


def _is_plain_scalar(type: Term) -> bool:
    return isinstance(type, Node) and type.kind in SCALARS and not type.parts


def _may_be_none(type: Term) -> bool:
    """Then an option of the type wraps its item in a tuple."""
    type = evaluate(type)
    if not isinstance(type, Node):
        return False
    if type.kind in ("exists", "proved"):
        return _may_be_none(type.parts[-1])
    return type == Node("tuple") or (type.kind == "data" and type.head.form == "option")
