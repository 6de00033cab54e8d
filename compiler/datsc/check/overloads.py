"""Picks one meaning of an overloaded name, by the number and the shapes of the arguments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from datsc.check.containment import ENDS
from datsc.check.context import Abandoned, Context, declared_here, fail
from datsc.check.rewriting import core, is_faulty, role_of, unfold
from datsc.check.shapes import fits, is_open, plain, widened
from datsc.check.show import Printer, counted
from datsc.check.terms import App, Fun, Meta, Term, Var
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_MOST_SHOWN = 4


class Candidate(NamedTuple):
    symbol: tree.Symbol
    function: Fun
    priority: int


class Candidates:
    """The meanings with one arity, by priority and then latest first.

    Reading a meaning from the library is slow, so each is read only when a choice comes to it.
    """

    def __init__(self, cx: Context, node: tree.Overloaded, arity: int) -> None:
        self._cx, self._arity = cx, arity
        self._ranked = sorted(node.candidates, key=lambda pair: -pair[1])
        self.chosen: dict[object, tree.Symbol] = {}  # by the shapes of scalar arguments
        self.first_two = list(islice(self, 2))

    def __iter__(self) -> Iterator[Candidate]:
        return self._read(self._ranked)

    def own(self) -> Iterator[Candidate]:
        return self._read(pair for pair in self._ranked if not pair[0].span.source.in_library)

    @cached_property
    def by_reference(self) -> set[int]:
        """The positions where one of them has a `&`."""
        return {n for c in self for n, p in enumerate(c.function.parameters) if p.mode == "&"}

    def _read(self, meanings: Iterable[tuple[tree.Symbol, int]]) -> Iterator[Candidate]:
        for symbol, priority in meanings:
            function = core(self._cx.value(symbol).type)
            if isinstance(function, Fun) and len(function.parameters) == self._arity:
                yield Candidate(symbol, function, priority)


def by_arity(cx: Context, node: tree.Overloaded, arity: int, span: Span) -> Candidates:
    key = (arity, *node.candidates)
    if key in cx.overloads:
        return cx.overloads[key]
    found = Candidates(cx, node, arity)
    if not found.first_two:
        if any(is_faulty(cx.value(symbol).type) for symbol, _ in node.candidates):
            raise Abandoned
        fail("type-overload", span, f"no meaning of {node.name} takes {counted(arity, 'argument')}")
    if all(symbol.entry for symbol, _ in node.candidates):  # the library's types never change
        cx.overloads[key] = found
    return found


def choose(name: str, candidates: Candidates, types: Sequence[Term], span: Span) -> tree.Symbol:
    key = tuple(map(_scalar_shape, types))
    if key in candidates.chosen:
        return candidates.chosen[key]
    if any(is_faulty(core(type)) for type in types):
        raise Abandoned
    symbol = _first_of_library(candidates, types) or _choose(name, list(candidates), types, span)
    if None not in key:
        candidates.chosen[key] = symbol
    return symbol


def _first_of_library(candidates: Candidates, types: Sequence[Term]) -> tree.Symbol | None:
    """What `_choose` would give, in the usual case where the first meaning that fits must win."""
    if any(isinstance(core(type), Meta | Fun) for type in types):
        return None
    if any(_takes(candidate.function, types) for candidate in candidates.own()):
        return None
    return next((c.symbol for c in candidates if _takes(c.function, types)), None)


def _scalar_shape(type: Term) -> object:
    """All that the choice reads of a type without type arguments; None for any other."""
    head = core(type)
    if not isinstance(head, App):
        return None
    shape = [head.const]
    for argument, sort in zip(head.arguments, head.const.parameters or (), strict=True):
        if not sort.is_index:
            kind = unfold(argument)
            if not isinstance(kind, App) or kind.arguments:
                return None
            shape.append(kind.const)
    return tuple(shape)


def _choose(
    name: str, candidates: Sequence[Candidate], types: Sequence[Term], span: Span
) -> tree.Symbol:
    fitting = [candidate for candidate in candidates if _takes(candidate.function, types)]
    if not fitting and types and role_of(types[0]) in ENDS:
        # The call itself then says what the channel expects.
        side = role_of(types[0])
        fitting = [c for c in candidates if role_of(c.function.parameters[0].type) == side][:1]
    if not fitting:
        _report_none(name, candidates, types, span)
    if len(fitting) > 1 and any(isinstance(unfold(type), Meta) for type in types):
        # An argument of unknown type should not be given an index, or an unusual type.
        return min(fitting, key=_plainness).symbol
    fitting = [c for c in fitting if _takes_functions(c.function, types)] or fitting
    library = [candidate for candidate in fitting if candidate.symbol.span.source.in_library]
    own = [
        candidate
        for candidate in fitting
        if candidate not in library and not any(_yields_to_library(candidate, c) for c in library)
    ]
    best = max(own or library, key=lambda candidate: candidate.priority)
    for rival in own:
        if rival.priority == best.priority and rival.symbol is not best.symbol:
            related = [
                r for c in (best, rival) for r in declared_here(c.symbol.name, c.symbol.span)
            ]
            message = f"{name} could mean {best.symbol.name} or {rival.symbol.name} here"
            notes = ["help: call one by its name, or rank them, as in overload f with g of 10"]
            fail("type-ambiguous", span, message, "", related, notes)
    return best.symbol


def _plainness(candidate: Candidate) -> tuple[bool, bool, int]:
    shown = Printer()(candidate.function.parameters[0].type)
    return candidate.symbol.span.source.in_library, shown != "int", candidate.priority


def _takes(function: Fun, types: Sequence[Term]) -> bool:
    kinds: dict[Var, Term] = {}
    return all(
        fits(type, p.type, kinds) for p, type in zip(function.parameters, types, strict=True)
    )


def _takes_functions(function: Fun, types: Sequence[Term]) -> bool:
    """Whether the functions among the arguments also have the right parameters and results."""
    for parameter, type in zip(function.parameters, types, strict=True):
        wanted, given = core(parameter.type), core(type)
        if isinstance(wanted, Fun) and isinstance(given, Fun):
            pairs = zip(wanted.parameters, given.parameters, strict=True)
            if not fits(given.result, wanted.result) or not all(
                fits(mine.type, theirs.type) for mine, theirs in pairs
            ):
                return False
    return True


def _yields_to_library(own: Candidate, library: Candidate) -> bool:
    """The library has meanings that ATS2 loads only on request, so only those on scalars count."""
    if not all(plain(parameter.type) for parameter in library.function.parameters):
        return False
    general = any(is_open(core(parameter.type)) for parameter in own.function.parameters)
    return library.priority > own.priority or (general and library.priority == own.priority)


def _report_none(
    name: str, candidates: Sequence[Candidate], types: Sequence[Term], span: Span
) -> None:
    show = Printer()
    shown = ["a function" if isinstance(type, Fun) else show(widened(type)) for type in types]
    notes = []
    if len(candidates) <= _MOST_SHOWN:
        for symbol, function, _ in candidates:
            parameters = ", ".join(Printer()(parameter.type) for parameter in function.parameters)
            notes.append(f"{symbol.name} takes ({parameters})")
    elif {"int", "double"} == set(shown):
        notes.append("help: write 1.0 for 1, or convert with g0int2float")
    elif name == "+" and "string" in shown:
        notes.append("help: println! prints several values; string_append joins two strings")
    elif name in ("print", "prerr", "fprint"):
        notes.append(f"help: write a function that prints it, then: overload {name} with it")
    fail("type-overload", span, f"no meaning of {name} takes ({', '.join(shown)})", notes=notes)


def without_call(cx: Context, node: tree.Overloaded, hint: Term | None) -> tree.Symbol:
    """The meaning of an overloaded name that is passed as a value."""
    if len(node.candidates) == 1:
        return node.candidates[0][0]
    wanted = hint and core(hint)
    if not isinstance(wanted, Fun):
        notes = [f"help: wrap it, as in lam x => {node.name}(x)"]
        fail("type-ambiguous", node.span, f"{node.name} has several meanings", notes=notes)
    candidates = by_arity(cx, node, len(wanted.parameters), node.span)
    return choose(node.name, candidates, [p.type for p in wanted.parameters], node.span)
