"""Types without indices or proofs: as much as the IR needs to say who owns a value.

Only what involves a linear value has one. `verify` checks them, and they guide no optimisation.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter
from typing import Any, Literal, NamedTuple

# kind       head                               parts
# unknown                                       agrees with every type
# never                                         of a call that does not return
# variable   its identity
# data       its name                           the type arguments
# node       its `ir.Constructor`               the fields, where the constructor is known
# tuple                                         the fields
# function   its `Signature`
# end        "chpos", "chneg" or "chrole"       the session
# message    the side that sends                the payload, and the rest of the session
# protocol   its `Protocol`                     the type arguments
# nil
# lambda     the identities of its variables    the body of a function of types
# apply                                         such a function, then its arguments
# `verify.states` describes the others, which only it makes.
Kind = Literal[
    "unknown", "never", "variable", "data", "node", "tuple", "function",
    "end", "message", "protocol", "nil", "lambda", "apply",
    "moved", "empty", "view", "tag", "offered", "conflict",
]  # fmt: skip

RACE = "<race>"  # the head of a race, which is "data" with the ends of its jobs inside


_has_end = attrgetter("has_end")


class Type:
    __slots__ = ("has_end", "head", "holds", "kind", "linear", "parts")

    def __init__(
        self,
        kind: Kind,
        head: Any = None,
        parts: Sequence[Type] = (),
        *,
        linear: bool = False,
        holds: bool = False,
    ) -> None:
        if kind == "tuple":
            linear, holds = any(p.linear for p in parts), any(p.holds for p in parts)
        self.kind = kind
        self.head = head
        self.parts = parts
        self.linear: bool = linear  # a value must be used exactly once
        self.holds: bool = holds  # it may have an end or a resource inside, to be cancelled
        # It surely has room for an end, whatever its variables stand for.
        self.has_end: bool = kind == "end" or (
            linear and (head == RACE or any(map(_has_end, parts)))
        )

    def with_parts(self, parts: Sequence[Type]) -> Type:
        return Type(self.kind, self.head, parts, linear=self.linear, holds=self.holds)


UNKNOWN = Type("unknown")


class Parameter(NamedTuple):
    """A call takes the argument, borrows it with "!", or gets its address with "&"."""

    mode: Literal["", "!", "&"]
    before: Type
    after: Type = UNKNOWN


class Signature:
    __slots__ = ("once", "parameters", "result")

    def __init__(
        self, parameters: Sequence[Parameter] | None, result: Type, *, once: bool = False
    ) -> None:
        self.parameters = parameters  # None where a pass has made the function
        self.result = result
        self.once = once  # calling it uses it up


class Protocol:
    """A choice. Each tag leads from the protocol with these arguments to the rest of a session."""

    def __init__(self, name: str, chooser: str) -> None:
        self.name = name
        self.chooser = chooser
        self.branches: dict[object, tuple[Sequence[Type], Type]] = {}  # by `ir.Constructor`
        self.peers: dict[object, int] = {}  # in a role's state, the other party to each label
        self.starts: Sequence[Type] = ()  # in a role's state, each role's first, in order
