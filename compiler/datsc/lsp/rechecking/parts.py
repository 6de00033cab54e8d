"""The part of a program that some of its declarations need, in order to be checked."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from datsc.core.analysis.graphs import reachable
from datsc.lsp.rechecking.layout import Layout, Unsure
from datsc.lsp.rechecking.notes import Note
from datsc.resolve import tree


class Part(NamedTuple):
    program: tree.Program
    numbers: Sequence[int]  # of its declarations
    hollow: dict[int, Note]  # those that are there without their bodies


class Dependencies:
    """How the declarations of a program bear on each other."""

    def __init__(
        self, nodes: Sequence[tree.Declaration], layout: Layout, notes: Sequence[Note]
    ) -> None:
        self._nodes, self._layout, self._notes = nodes, layout, notes
        self._users: defaultdict[int, list[int]] = defaultdict(list)
        # What must come along, although nothing names it: bodies, and label functions.
        self._companions: defaultdict[int, list[int]] = defaultdict(list)
        self._for_library: set[int] = set()  # `main0`, and bodies for the library's templates
        self._states: dict[tree.Symbol, int] = {}  # a role's state has the span of its first use
        for number, (node, note) in enumerate(zip(nodes, notes, strict=True)):
            for mentioned in note.mentions:
                self._users[mentioned].append(number)
            for protocol in note.label_of:
                self._companions[protocol].append(number)
            if isinstance(node, tree.Multiparty):
                self._states.update(dict.fromkeys(node.states.values(), number))
            elif isinstance(node, tree.Implement) and node.target.symbol.entry:
                self._for_library.add(number)
            elif isinstance(node, tree.Implement):
                for declared in layout.owners_of(node.target.symbol.span):
                    self._companions[declared].append(number)
                    self._users[number].append(declared)
        # Those whose bodies may not suit the types that their users choose.
        refusing = [number for number, note in enumerate(notes) if note.may_refuse]
        self._refusing = reachable(refusing, self._generic_users)

    def _generic_users(self, number: int) -> list[int]:
        return [user for user in self._users[number] if self._notes[user].is_generic]

    def affected_by(self, number: int, old: Note) -> set[int]:
        """The declarations for which this one may no longer be what its old note says."""
        new, found = self._notes[number], set[int]()
        if new.only_reads != old.only_reads:
            found.update(self._users[number], self._companions[number])
        if new.inferred != old.inferred or new.has_unknown_type:
            found |= reachable(
                [number], lambda n: self._users[n] if self._notes[n].inferred else ()
            )
            found.update(self._users[number])
        asks_more = new.demands - old.demands or (new.mentions - old.mentions) & self._refusing
        if asks_more and new.is_generic and number in self._refusing:
            generic = reachable([number], self._generic_users)
            if generic & self._for_library:  # no note says whose calls of the library lead there
                raise Unsure
            found.update(user for each in generic for user in self._users[each])
        return found

    def runs_ahead(self) -> bool:
        """Whether a top-level value may call a function whose body comes only later."""
        seen: set[int] = set()

        def called_by(number: int) -> set[int]:
            bodies = [n for n in self._companions[number] if not self._notes[n].label_of]
            return {*self._notes[number].mentions, *bodies} - seen

        for number in (number for number, note in enumerate(self._notes) if note.runs):
            reached = reachable([number], called_by)
            if max(reached) > number:
                return True
            seen |= reached
        return False

    def part_for(self, program: tree.Program, wanted: set[int]) -> Part:
        """Keeps the bodies of the wanted declarations, and of all that cannot do without them."""
        whole = wanted | {n for n, note in enumerate(self._notes) if note.leaves_traces}
        kept: dict[int, tree.Declaration] = {}

        def needs(number: int) -> list[int]:
            node, note = self._nodes[number], self._notes[number]
            body_matters = number in whole or number in self._refusing or note.has_unknown_type
            kept[number] = node if body_matters else _hollow(node)
            named = [n for symbol in _symbols(kept[number]) for n in self._declaring(symbol)]
            return [*named, *self._companions[number]]

        reachable(whole | self._for_library, needs)
        numbers = count()
        files = [_with_only(kept, group, numbers) for group in program.files]
        hollow = {n: self._notes[n] for n, node in kept.items() if node is not self._nodes[n]}
        return Part(replace(program, files=files), sorted(kept), hollow)

    def _declaring(self, symbol: tree.Symbol) -> Sequence[int]:
        if symbol in self._states:
            return [self._states[symbol]]
        return self._layout.owners_of(symbol.span)


def _with_only(
    kept: dict[int, tree.Declaration], group: tree.Group, numbers: Iterator[int]
) -> tree.Group:
    def among(nodes: Sequence[tree.Declaration]) -> list[tree.Declaration]:
        found = [
            _with_only(kept, node, numbers) if type(node) is tree.Group else kept.get(next(numbers))
            for node in nodes
        ]
        return [node for node in found if node]

    return replace(group, head=among(group.head), body=among(group.body))


def _hollow(node: tree.Declaration) -> tree.Declaration:
    if isinstance(node, tree.Functions):
        return replace(node, functions=[(s, _without_body(f)) for s, f in node.functions])
    if isinstance(node, tree.Implement) and isinstance(node.body, tree.Lambda):
        return replace(node, body=_without_body(node.body))
    return node


def _without_body(function: tree.Lambda) -> tree.Lambda:
    return replace(function, body=tree.Invalid(function.body.span))


def _symbols(root: tree.Node) -> set[tree.Symbol]:
    """All of the program's own that occur in a node."""
    found: set[tree.Symbol] = set()
    pending: list[object] = [root]
    while pending:
        item = pending.pop()
        if type(item) is list or type(item) is tuple:
            pending += item
        elif isinstance(item, tree.Node):
            pending += vars(item).values()
        elif type(item) is tree.Symbol and not item.entry:
            found.add(item)
    return found
