"""The names that can stand at the cursor. First come the steps that a channel can take now."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from lsprotocol import types as lsp

from datsc.check.protocols.operations import allows
from datsc.check.solver.solver import Fact
from datsc.check.state.context import FAULTS, Context
from datsc.check.state.entities import Entity, Variable
from datsc.check.terms import operators
from datsc.check.terms.rewriting import is_faulty, substitute, unfold
from datsc.check.terms.roles import next_step, show_message, state_of
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import ERROR, App, Constructor
from datsc.diagnostics.source import Source, Span
from datsc.lsp.analysis import Analysis
from datsc.lsp.names import values_in_scope
from datsc.machines.matching import Scheme, as_end, fit, scheme_of
from datsc.resolve.library import Library
from datsc.resolve.scope import Overloads
from datsc.resolve.tree import Symbol
from datsc.syntax.lexer import NAME, NAME_PART

_MOST_FROM_LIBRARY = 60
_LONGEST_CASE = 10_000  # characters that are searched for the offer of a clause
_OFFER = re.compile(rf"({NAME_PART}+)\.offer\b")
_ROLES = ("value", "constructor", "overload", "macro")
_MENTIONS_END = re.compile(r"\bch(?:an)?(?:pos|neg|role)")

# The order of the list.
_PROVED, _UNPROVED, _OWN, _LIBRARY = range(4)


class _Offer(NamedTuple):
    rank: int
    kind: lsp.CompletionItemKind
    detail: str | None = None


def completions(analysis: Analysis, offset: int) -> list[lsp.CompletionItem]:
    source = analysis.source
    line = source.text[source.text.rfind("\n", 0, offset) + 1 : offset]
    typed = re.match(f"{NAME_PART}*", line[::-1])
    start = offset - (typed.end() if typed else 0)
    prefix = source.text[start:offset]
    offers = _after_dot(analysis, start - 1) if line.endswith(f".{prefix}") else {}
    if not offers and not line.endswith("."):  # editors ask at each dot, also in a number
        offers = _names(analysis, start, offset)
    listed = sorted(
        ((name, offer) for name, offer in offers.items() if offer and name.startswith(prefix)),
        key=lambda pair: pair[1].rank,
    )
    return [
        lsp.CompletionItem(name, kind=offer.kind, detail=offer.detail, sort_text=f"{number:05}")
        for number, (name, offer) in enumerate(listed)
    ]


def _ends_at(analysis: Analysis, offset: int) -> tuple[dict[str, App], _Steps]:
    cx, recorder = analysis.types_at(offset)
    moment = recorder.linear_at(offset)
    types = moment.types if moment else {}
    ends = {v.name: end for v, type in types.items() if (end := as_end(type))}
    return ends, _Steps(cx, ends, moment.facts if moment else cx.facts.solver.facts)


def _names(analysis: Analysis, start: int, offset: int) -> dict[str, _Offer | None]:
    source, (ends, steps) = analysis.source, _ends_at(analysis, start)
    cursor = Span(source, len(source.text[:offset].rstrip()), offset)
    offers = {f"{end}.{form}": offer for end in ends for form, offer in steps.forms(end).items()}
    offers |= {s.name: steps.offer([s], _OWN) for s in values_in_scope(analysis, cursor)}
    for name in _library_names(analysis.library, source.text[start:offset], list(ends.values())):
        if name not in offers:
            offers[name] = steps.offer(_meanings(analysis.library, name), _LIBRARY)
    return offers


def _after_dot(analysis: Analysis, dot: int) -> dict[str, _Offer | None]:
    """The steps of the role before the dot, or else the labels that the nearest offer can give."""
    before = analysis.source.text[max(0, dot - _LONGEST_CASE) : dot]
    if end := re.match(f"{NAME_PART}+", before[::-1]):
        return _ends_at(analysis, dot - end.end())[1].forms(end[0][::-1])
    for offer in reversed(list(_OFFER.finditer(before))):
        return _ends_at(analysis, dot - len(before) + offer.start())[1].forms(offer[1], labels=True)
    return {}


def _library_names(library: Library, prefix: str, ends: Sequence[App]) -> Iterator[str]:
    """Those that are declared beside a channel's type, and some others that fit the prefix."""
    heads = [head for end in ends for head in (end, unfold(end.arguments[0]))]
    homes = {head.const.span.source for head in heads if isinstance(head, App) and head.const.span}
    others = _MOST_FROM_LIBRARY if prefix else 0
    for name in library.names("value"):
        if name.startswith(prefix) and re.fullmatch(NAME, name):
            if any(site.source in homes for site in library.sites(name, _ROLES)):
                yield name
            elif others:
                others -= 1
                yield name


def _meanings(library: Library, name: str) -> list[Symbol]:
    """Nothing for a name that has nothing to do with channels: reading it would only take time."""
    if not any(_has_channels(site.source) for site in library.sites(name, _ROLES)):
        return []
    meaning = library.find(("value", name))
    if isinstance(meaning, Overloads):
        return [symbol for symbol, _ in meaning.candidates]
    return [meaning] if isinstance(meaning, Symbol) else []


@cache
def _has_channels(source: Source) -> bool:
    return bool(_MENTIONS_END.search(source.text))


class _Steps:
    """Tells what the channels at one point can do."""

    def __init__(self, cx: Context, ends: Mapping[str, App], facts: Fact) -> None:
        self._cx = cx
        self._ends = {name: end for name, end in ends.items() if not is_faulty(end)}
        self._facts = facts

    def offer(self, symbols: Sequence[Symbol], rank: int) -> _Offer | None:
        """The best of a name's meanings. None if each needs a channel in another state."""
        if not symbols:
            return _Offer(rank, lsp.CompletionItemKind.Function)
        offers = []
        for symbol in symbols:
            try:
                offers += self._offers(self._cx.value(symbol), rank)
            except FAULTS:
                offers.append(_Offer(rank, lsp.CompletionItemKind.Value))
        return min(offers, key=lambda offer: offer.rank, default=None)

    def forms(self, name: str, *, labels: bool = False) -> dict[str, _Offer | None]:
        """What can follow the dot on a role's end. With `labels`, in a clause of its offer."""
        if not (found := state_of(self._ends.get(name, ERROR))):
            return {}
        state, arguments = found
        if state.steps[1:] and not (state.sends or labels):
            detail = next_step(state, arguments, Printer())
            return {"offer": _Offer(_PROVED, lsp.CompletionItemKind.Method, detail)}
        verb, way = ("send_", "to") if state.sends else ("" if labels else "recv_", "from")
        return {
            verb + step.label: _Offer(
                _PROVED,
                lsp.CompletionItemKind.Method,
                f"{show_message(step, Printer())} {way} {state.protocol.roles[step.peer]}",
            )
            for step in state.steps_at(arguments)
            if not self._cx.facts.solver.evident(
                operators.negation(operators.conjunction(step.guards)), self._facts
            )
        }

    def _offers(self, entity: Entity, rank: int) -> list[_Offer]:
        if isinstance(entity, Variable):
            end = self._ends.get(entity.name)
            return [_Offer(rank, lsp.CompletionItemKind.Variable, Printer()(end) if end else None)]
        if isinstance(entity, Constructor):
            return [_Offer(rank, lsp.CompletionItemKind.Constructor, Printer()(entity.type))]
        scheme = scheme_of(entity.type)
        parameters = scheme.function.parameters if scheme else ()
        if scheme and self._ends and any(as_end(parameter.type) for parameter in parameters):
            names = [name for name, end in self._ends.items() if allows(end, entity.primitive)]
            return [step for name in names for step in self._steps(scheme, name)]
        return [_Offer(rank, lsp.CompletionItemKind.Function, Printer()(entity.type))]

    def _steps(self, scheme: Scheme, name: str) -> Iterator[_Offer]:
        end, solver = self._ends[name], self._cx.facts.solver
        for parameter in scheme.function.parameters:
            if not as_end(parameter.type):
                continue
            found = fit(scheme.variables, scheme.guards, parameter.type, end)
            if found is None:
                continue
            needed = [each for each in found.conditions if not solver.evident(each, self._facts)]
            denial = operators.negation(operators.conjunction(needed))
            if needed and solver.evident(denial, self._facts):
                continue
            show = Printer()
            detail = f"{name}: {show(end)}"
            if parameter.after:
                detail += f" >> {show(substitute(parameter.after, found.mapping))}"
            if needed:
                detail += f", if {' && '.join(map(show, needed))}"
            yield _Offer(_UNPROVED if needed else _PROVED, lsp.CompletionItemKind.Method, detail)
