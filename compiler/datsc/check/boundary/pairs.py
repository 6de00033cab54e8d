"""Whether the messages between two roles can be read by someone who sees no others.

Between processes each pair of roles has its own pipes, and a payload is read by its type. So a
label, after the pair's earlier labels, has to decide that type. `datsrt.types.shapes.Pair` follows
the same sets of states.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from datsc.check.boundary.descriptors import TYPE_SORTS, Case, Descriptor, Node

_SCALARS = ("int", "uint", "bool", "char", "string", "bytes", "float")
_WRAPPERS = ("exists", "forall", "proved")

# The cases for each label, with whether the role sends it.
_Moves: TypeAlias = dict[tuple[bool, str], list[Case]]


class Clash(NamedTuple):
    protocol: str
    role: str
    peer: str
    label: str


def clashes(descriptor: Descriptor, state: int) -> Iterator[Clash]:
    """For an end that crosses in the state at this position."""
    start = descriptor["definitions"][state]
    roles = start["roles"]
    for peer, name in enumerate(roles):
        # Most labels have one type throughout, which spares the search through sets of states.
        if not _doubtful(descriptor, _moves(descriptor, [state], peer, everywhere=True)):
            continue
        pending, seen = [frozenset([state])], set[frozenset[int]]()
        while pending:
            moves = _moves(descriptor, pending.pop(), peer, everywhere=False)
            for label in _doubtful(descriptor, moves):
                yield Clash(start["protocol"], roles[start["role"]], name, label)
            following = {frozenset(map(_next_state, cases)) for cases in moves.values()}
            pending += sorted(following - seen, key=sorted)
            seen |= following


def _moves(descriptor: Descriptor, states: Iterable[int], peer: int, *, everywhere: bool) -> _Moves:
    """The pair's next messages, or all of its later ones too."""
    moves: _Moves = {}
    pending, seen = sorted(states), set(states)
    while pending:
        definition = descriptor["definitions"][pending.pop()]
        for case in definition["cases"]:
            if case["peer"] == peer:
                moves.setdefault((definition["sends"], case["name"]), []).append(case)
            if (everywhere or case["peer"] != peer) and _next_state(case) not in seen:
                seen.add(_next_state(case))
                pending.append(_next_state(case))
    return moves


def _next_state(case: Case) -> int:
    state = case["fields"][-1]
    while state[0] in _WRAPPERS:
        state = state[-1]
    return int(state[1])


def _doubtful(descriptor: Descriptor, moves: _Moves) -> list[str]:
    def payloads(case: Case) -> object:
        types = [n for n in case["variables"] if descriptor["sorts"][n] in TYPE_SORTS]
        return tuple(_erased(field, types) for field in case["fields"][:-1])

    return [label for (_, label), cases in moves.items() if len(set(map(payloads, cases))) > 1]


def _erased(type: Node, types: list[int]) -> object:
    """Without indices. Every state has the same type parameters, so their places name them."""
    if not isinstance(type, list) or type[0] in ("op", "symbol", "opaque"):
        return None
    kind, head, *parts = type
    if kind in _WRAPPERS:
        return _erased(parts[-1], types)
    if kind == "var":
        return types.index(head) if head in types else None
    if kind == "lambda":
        return kind, _erased(parts[-1], types + head)
    inside = [] if kind in _SCALARS else [_erased(part, types) for part in parts]
    return kind, str(head), *inside
