"""Keeps channels out of the places that could forge, copy, share or forget one.

A rule may meet only a type variable, an abstract type or a closure, so it is judged at the end,
against everything that the whole program ever puts in that place.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

from datsc.check.terms.counters import FIRST_STAMP, Counters
from datsc.check.terms.rewriting import leaves, may_be_linear, shallow, sort_of, under_binders
from datsc.check.terms.show import Printer
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import (
    App,
    Apply,
    Const,
    Fun,
    Meta,
    Record,
    Term,
    Unfolded,
    Uninit,
    Var,
)
from datsc.diagnostics.report import Diagnostic, Related
from datsc.diagnostics.source import Span

SIDES = ("chpos", "chneg")
ENDS = (*SIDES, "chrole")
SESSION_STEPS = ("chnil", "chsnd", "chrcv", "chcons")
# The library's linear types that hold nothing to cancel, and those that hold only their items.
_MEMORY = ("exn", "array", "matrix", "_strptr", "strnptr", "stringbuf")
_COLLECTIONS = (
    *("arrayptr", "matrixptr", "arrpsz", "dynarray", "deqarray", "qlist"),
    *("map", "set", "hashtbl", "opt"),
)
# What a linear closure captures, and what a linear lazy value does, flow into these.
CLOSURES = Var("a linear closure", VTYPE, stamp=FIRST_STAMP)
LAZY_VALUES = Var("a linear lazy value", VTYPE, stamp=FIRST_STAMP)

SHARE = "help: for many threads to use one server, give each an end of its own with ssshared_fork"
_KEEP = "help: pass the channel as an argument, or send it over another channel"
_TRUST = "such a declaration is trusted, so it could forge or forget a channel"
# For each place: the code, whether a mere mention is refused, the message and a note.
_RULES = {
    "stored": (
        "linear-channel-stored",
        False,
        "a channel cannot be stored, copied or dropped",
        _KEEP,
    ),
    "exception": ("linear-channel-stored", False, "an exception cannot carry a channel", _KEEP),
    "top level": (
        "linear-channel-stored",
        False,
        "a top-level value cannot hold a channel",
        "help: create the channel inside a function, such as main0",
    ),
    "no room": (
        "linear-channel-stored",
        False,
        "this place is borrowed, and its declared type holds no channel",
        "its owner would not know to cancel the channel after a failure",
    ),
    "proof": ("linear-channel-erased", False, "a proof cannot take a channel", "proofs never run"),
    "guard": (
        "linear-guard",
        False,
        "a when guard cannot use a channel",
        "help: test with if inside the clause",
    ),
    "cast": ("protocol-trusted-type", True, "a cast cannot mention a channel", _TRUST),
    "axiom": ("protocol-trusted-type", True, "an axiom cannot mention a channel", _TRUST),
    "python": ("protocol-trusted-type", True, "a call to Python cannot mention a channel", _TRUST),
}


class _Occurrence(NamedTuple):
    type: Term
    span: Span


class ChannelRules:
    def __init__(self, counters: Counters) -> None:
        self._counters = counters
        self.protocols: set[Const] = set()  # with the datatypes of their tags
        self._flows: dict[Var, list[_Occurrence]] = {}
        self._rules: list[tuple[_Occurrence, str]] = []

    def flow(self, origin: Var, type: Term, span: Span) -> None:
        self._flows.setdefault(origin, []).append(_Occurrence(type, span))

    def choices(self, variable: Var) -> list[Term]:
        """Every type that the program ever puts in the variable's place."""
        return [each.type for each in self._flows.get(variable.origin, ())]

    def forbid(self, type: Term, span: Span, place: str) -> None:
        self._rules.append((_Occurrence(type, span), place))

    def mark(self) -> int:
        return len(self._rules)

    def confined_since(self, mark: int) -> Iterator[Var]:
        """The type variables in the rules that follow a mark. Callers must choose them well."""
        for (type, _), place in self._rules[mark:]:
            _, mention, _, _ = _RULES[place]
            for leaf in leaves(type):
                if isinstance(leaf, Var) and (
                    leaf.sort.result.kind == "type" if mention else _has_linear_sort(leaf)
                ):
                    yield leaf

    def would_refuse(self, origin: Var, type: Term) -> bool:
        """Whether choosing this type for the variable would break a rule."""
        if not self._rules:
            return False
        flows = self._flows.setdefault(origin, [])
        flows.append(_Occurrence(type, self._rules[0][0].span))
        refused = any(True for _ in self.violations())
        flows.pop()
        self._counters.begin(None)
        return refused

    def violations(self) -> Iterator[Diagnostic]:
        clean: dict[bool, set[object]] = {False: set(), True: set()}
        for start, place in self._rules:
            code, mention, message, note = _RULES[place]
            self._counters.begin(start.span)
            path = self._search(start, mention, clean[mention])
            if path is None:
                continue
            own = [step for step in path if not step.span.source.in_library] or path
            show = Printer()
            related = [
                Related(s.span, f"{show(s.type)} gets there from here") for s in own[1:][-1:]
            ]
            label = f"this has type {show(own[0].type)}"
            notes = (note, SHARE) if place in ("stored", "top level") else (note,)
            yield Diagnostic(code, own[0].span, message, label, tuple(related), notes)

    def _search(
        self, start: _Occurrence, mention: bool, clean: set[object]
    ) -> list[_Occurrence] | None:
        """The steps by which a channel gets into the type, if it can."""
        seen: set[object] = set()
        pending: list[tuple[Term, list[_Occurrence]]] = [(start.type, [start])]
        while pending:
            term, path = pending.pop()
            if not mention and isinstance(term, App | Var) and not _has_linear_sort(term):
                continue
            term = shallow(term)
            if isinstance(term, App) and self._is_channel(term.const, mention):
                return path
            key = _hiding_place(term)
            if key is not None and key not in seen and key not in clean:
                seen.add(key)
                if isinstance(key, Var):
                    pending += [(f.type, [*path, f]) for f in self._flows.get(key, ())]
                else:
                    pending += [(part, path) for part in _insides(key, seen)]
            if isinstance(term, App) and term.const.role == "lazy_vt":
                pending.append((LAZY_VALUES, path))
            if mention or not isinstance(term, Fun | Uninit):
                pending += [(part, path) for part in term.parts()]
        clean |= seen
        return None

    def _is_channel(self, const: Const, mention: bool) -> bool:
        if const.role in ENDS or const.role == "race":  # a thread can wait on either
            return True
        return mention and (const.role in (*SESSION_STEPS, "service") or const in self.protocols)


def _has_linear_sort(term: App | Var) -> bool:
    sort = term.const.sort if isinstance(term, App) else term.sort
    return sort.result.linear


def _hiding_place(term: Term) -> Var | Const | None:
    if isinstance(term, Var):
        return term.origin
    if isinstance(term, Fun) and term.arrow.kind == "once":
        return CLOSURES
    return term.const if isinstance(term, App) else None


def _insides(const: Const, seen: set[object]) -> list[Term]:
    """What a constant stands for. Its arguments are searched where it is applied."""
    found = const.contents
    for constructor in const.constructors or ():
        found += [index for index in constructor.indices if not isinstance(index, Var)]
        seen.update(index.origin for index in constructor.indices if isinstance(index, Var))
    return found


def has_room_for_channel(type: Term) -> bool:
    """Whether a place of this type may come to hold a channel, even if it is empty now."""
    head = under_binders(type)
    if isinstance(head, Record | Uninit):
        return any(map(has_room_for_channel, head.parts()))
    return may_hold_channel(head)


def may_hold_channel(type: Term, seen: set[Const | Term] | None = None) -> bool:
    """Whether a value of this type may have a channel inside it. When in doubt, it says yes."""
    type = under_binders(type)
    if isinstance(type, App):
        sort = type.const.sort
        return sort.linear and not sort.proof and _data_may_hold_channel(type, seen)
    if isinstance(type, (Var, Meta, Apply)):
        return sort_of(type) is VTYPE and not (seen and type in seen)
    if isinstance(type, Record):
        return any(may_hold_channel(field, seen) for field in type.fields)
    if isinstance(type, Fun):
        return type.arrow.kind == "once"
    return isinstance(type, Unfolded) and may_hold_channel(type.folded, seen)


def _data_may_hold_channel(type: App, seen: set[Const | Term] | None) -> bool:
    if type.const.constructors is None:
        if type.const.role in _COLLECTIONS:
            return any(map(may_be_linear, type.arguments))
        return type.const.role not in _MEMORY
    seen = set() if seen is None else seen
    inside = [*type.arguments]
    if type.const not in seen:
        seen.add(type.const)
        for constructor in type.const.constructors:
            # Its parameters stand for the arguments, which are looked at in their place.
            seen.update([index for index in constructor.indices if isinstance(index, Var)])
            inside += constructor.fields
    return any(map(may_hold_channel, inside, repeat(seen)))
