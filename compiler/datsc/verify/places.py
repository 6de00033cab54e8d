"""The variables of one function on one path, and the ways to read, move and write them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from datsc.core import ir
from datsc.core.types import UNKNOWN, Type
from datsc.verify import states
from datsc.verify.agreement import agree, joined, sharpened
from datsc.verify.states import Refusal, alternatives, gone, has_end, leaves, show

State: TypeAlias = dict[ir.Local, Type]
Step: TypeAlias = tuple[ir.Constructor | None, int]  # a slot of a node, or a field of a tuple


class Place(NamedTuple):
    root: ir.Local
    path: tuple[Step, ...] = ()

    def contains(self, other: Place) -> bool:
        return self.root is other.root and other.path[: len(self.path)] == self.path


def view(place: Place) -> Type:
    return Type("view", place)


def join(paths: Sequence[State]) -> State:
    state = dict(paths[0])
    for path in paths[1:]:
        for local, type in path.items():
            if (old := state.get(local)) is not type:
                state[local] = type if old is None else joined(old, type)
    return state


class Places:
    def __init__(self, outer: Places | None, *, strict: bool) -> None:
        self.state: State = {}
        self.strict = strict
        self.lasting: set[ir.Local] = set()  # the top level's, which may keep all but an end
        self._outer = outer
        # The variables that have viewed each variable on any path, so that a move asks only them.
        self._viewers: dict[ir.Local, dict[ir.Local, None]] = {}
        # For a value that is on its way: the variables that view it, and where they look inside.
        self._followers: dict[Type, list[tuple[ir.Local, tuple[Step, ...]]]] = {}

    def follows(self, type: Type) -> bool:
        """Whether reads of such a value say if they move it."""
        return type.linear if self.strict else type.holds

    def matters(self, type: Type) -> bool:
        """Whether copying or dropping such a value is surely a fault."""
        return type.linear if self.strict else has_end(type)

    def expect(self, given: Type, wanted: Type, what: str) -> None:
        if given is not wanted and not agree(given, wanted, strict=self.strict):
            raise Refusal(f"{what} is {show(given)}, and should be {show(wanted)}")

    # Reading

    def _root(self, local: ir.Local) -> Type:
        if (type := self.state.get(local)) is not None:
            return type
        if self._outer:
            return self._outer._root(local)
        # A function may stand before a top-level value that it names.
        return local.type if local.type and local.type.kind == "end" else UNKNOWN

    def knows_nothing_of(self, local: ir.Local) -> bool:
        """Whether no enclosing function follows the variable, as is so for most plain ones."""
        if local in self.state:
            return False
        return self._outer.knows_nothing_of(local) if self._outer else not local.type

    def at(self, place: Place) -> Type:
        type = self._root(place.root)
        for step in place.path:
            type = states.part(type, *step)
        return type

    def variable(self, local: ir.Local) -> Type:
        """A view of the variable, or of what it borrows."""
        type = self._root(local)
        if type.kind == "view" or (type is UNKNOWN and local not in self.state):
            return type
        return view(Place(local))

    def inside(self, whole: Type, step: Step) -> Type:
        if whole is UNKNOWN:
            return whole
        if whole.kind != "view":
            return states.part(whole, *step)
        place = Place(whole.head.root, (*whole.head.path, step))
        found = self.at(place)
        return found if found.kind == "view" else view(place)

    def seen(self, value: Type) -> Type:
        """The value, with what each view in it shows."""
        if value.kind == "tuple":
            return value.with_parts([self.seen(part) for part in value.parts])
        return self.seen(self.at(value.head)) if value.kind == "view" else value

    def borrow(self, value: Type) -> Type:
        """A view stays one, unless what it shows can be copied."""
        if value.kind != "view":
            return value
        type = self.at(value.head)
        if type.kind == "moved":
            return value if self.follows(type.parts[0]) else UNKNOWN
        if not self.follows(type):
            return type
        self._require_own(value.head)
        return value

    def _require_own(self, place: Place) -> None:
        if place.root not in self.state:
            raise Refusal(f"a closure captures {place.root.name} without owning it")

    def present(self, value: Type) -> Type:
        """What an operation finds in an operand."""
        type = self.seen(value)
        if type is not UNKNOWN and any(
            leaf.kind == "moved" and self.follows(leaf.parts[0]) for leaf in leaves(type)
        ):
            name = value.head.root.name if value.kind == "view" else "a value"
            raise Refusal(f"{name} is used after it has moved")
        return type

    # Changing hands

    def move(self, place: Place) -> Type:
        type, name = self.at(place), place.root.name
        if any(e.kind == "moved" and self.follows(e.parts[0]) for e in alternatives(type)):
            raise Refusal(f"{name} is used after it has moved")
        if type is UNKNOWN and place.path and not self.strict and place.root in self.state:
            self.write(place, type)  # inlined code knows parts of what is only a variable here
        if not self.follows(type):
            return UNKNOWN if type.kind == "moved" else type
        is_lent = place.root.role == "borrower" and place.root.storage != "cell"
        if is_lent and not any(constructor for constructor, _ in place.path):
            raise Refusal(f"{name} is only borrowed, and is moved")
        if followers := self.end_views(place):
            type = type.with_parts(type.parts)
            self._followers[type] = followers
        self.write(place, gone(type))
        return type

    def give(self, local: ir.Local, type: Type) -> None:
        """The only way for a variable to become a view."""
        self.state[local] = type
        if type.kind == "view":
            self._viewers.setdefault(type.head.root, {})[local] = None

    def end_views(self, place: Place) -> list[tuple[ir.Local, tuple[Step, ...]]]:
        ended = [
            (local, type.head)
            for local in self._viewers.get(place.root, ())
            if (type := self.state.get(local, UNKNOWN)).kind == "view" and place.contains(type.head)
        ]
        if not ended:
            return []
        self.state.update({local: gone(self.at(seen)) for local, seen in ended})
        return [(local, seen.path[len(place.path) :]) for local, seen in ended]

    def write(self, place: Place, new: Type) -> None:
        self._require_own(place)
        for depth in reversed(range(len(place.path))):
            new = states.with_part(
                self.at(Place(place.root, place.path[:depth])), *place.path[depth], new
            )
        self.give(place.root, new)

    def put(self, place: Place, value: Type, claim: Type = UNKNOWN) -> None:
        """Gives a place an owned value. The names for the value's parts now look there."""
        if has_end(value) and not place.root.holds:
            raise Refusal(f"{place.root.name} gets an end, which no failure would cancel")
        self.write(place, sharpened(value, claim))
        self._follow(place, value)

    def _follow(self, place: Place, value: Type) -> None:
        for local, path in self._followers.pop(value, ()):
            if local in self.state and self.state[local].kind == "moved":
                self.give(local, view(Place(place.root, place.path + path)))
        if self._followers and value.kind == "tuple":  # a record is rebuilt to change one field
            for index, part in enumerate(value.parts):
                self._follow(Place(place.root, (*place.path, (None, index))), part)

    def take(self, value: Type) -> Type:
        """The value, for something that will own it."""
        if value.kind == "tuple" and any(leaf.kind == "view" for leaf in leaves(value)):
            return value.with_parts([self.take(part) for part in value.parts])
        if value.kind != "view":
            return value
        if self.matters(self.present(value)):
            raise Refusal(f"{value.head.root.name} is copied, though it is linear")
        return UNKNOWN

    def drop(self, value: Type) -> None:
        if self.matters(value):
            raise Refusal(f"{show(value)} is dropped")

    def bind(self, local: ir.Local, value: Type) -> None:
        if local.role == "plain":
            if value is UNKNOWN:
                return
            if self.matters(self.seen(value)):
                raise Refusal(f"{local.name} is not linear, and gets {show(self.seen(value))}")
            if local.storage == "value" and any(leaf.kind == "tag" for leaf in leaves(value)):
                self.state[local] = value
        elif local.role == "owner":
            # A cell that stands in for a field may start as what is left after a move.
            is_spent = local.storage == "cell" and self.seen(value).kind == "moved"
            value = self.seen(value) if is_spent else self.take(value)
            self.expect(value, local.type or UNKNOWN, local.name)
            self.state[local] = UNKNOWN
            self.put(Place(local), value, local.type or UNKNOWN)
        else:
            self.drop(value)
            self.give(local, self._borrowed(value))

    def _borrowed(self, value: Type) -> Type:
        if value.kind == "tuple":
            return value.with_parts([self._borrowed(part) for part in value.parts])
        return UNKNOWN if self.follows(value) else value

    def assign(self, target: Type, value: Type) -> None:
        value = self.take(value)
        if target.kind != "view" or target.head.root.role == "plain":
            self.drop(value)
            return
        self.drop(self.at(target.head))
        self.end_views(target.head)
        self.put(target.head, value)

    def leave(self, locals_: Iterable[ir.Local]) -> None:
        """Ends the scope of some variables."""
        for local in locals_:
            type = self.state.pop(local, UNKNOWN)
            if local in self.lasting and not has_end(type):
                continue
            # Generic code that is inlined at a plain type need not use its values.
            if local.owns and (type.linear if self.strict else states.holds_anyway(type)):
                raise Refusal(f"{local.name} is left over, as {show(type)}")

    def leave_all_but(self, kept: State) -> State:
        if len(self.state) != len(kept):
            self.leave([local for local in self.state if local not in kept])
        return self.state
