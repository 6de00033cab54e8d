"""Picks one meaning of an overloaded name, by the number and the shapes of the arguments."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.state.candidates import Candidate, Candidates
from datsc.check.state.containment import ENDS
from datsc.check.state.context import Abandoned, Context, declared_here, fail
from datsc.check.terms.rewriting import is_faulty, role_of, skeleton, under_binders, unfold
from datsc.check.terms.roles import next_step, state_of
from datsc.check.terms.show import Printer, counted
from datsc.check.terms.terms import Fun, Meta, Term, Var
from datsc.check.types.approximate import fits, is_open, plain, widened
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_TO_STRING = {name: f"tostring_{name}" for name in ("int", "uint", "double", "bool", "char")}
_TO_STRING |= dict.fromkeys(("lint", "llint", "ssize_t"), "tostring_int")
_TO_STRING |= dict.fromkeys(("ulint", "ullint", "size_t"), "tostring_uint")
_TO_STRING |= {"float": "tostring_double"}
_MOST_SHOWN = 4


def by_arity(cx: Context, node: tree.Overloaded, arity: int, span: Span) -> Candidates:
    found = cx.names.candidates(node, arity, cx.value)
    if not found.first_two:
        if any(is_faulty(cx.value(symbol).type) for symbol, _ in node.candidates):
            raise Abandoned
        fail("type-overload", span, f"no meaning of {node.name} takes {counted(arity, 'argument')}")
    return found


def choose(
    cx: Context, name: str, candidates: Candidates, types: Sequence[Term], span: Span
) -> tree.Symbol:
    if (cx.report.errors or cx.report.partial) and any(is_faulty(under_binders(t)) for t in types):
        raise Abandoned
    # A choice reads no index, and only an `assume` changes what the candidates take.
    key = (*map(skeleton, types), cx.mode.in_library_body, *cx.names.assumed)
    if symbol := candidates.chosen.get(key):
        return symbol
    symbol = _first_of_library(candidates, types) or _choose(name, list(candidates), types, span)
    if None not in key:
        candidates.chosen[key] = symbol
    return symbol


def _first_of_library(candidates: Candidates, types: Sequence[Term]) -> tree.Symbol | None:
    """What `_choose` would give, in the usual case where the first meaning that fits must win."""
    if any(isinstance(under_binders(type), (Meta, Fun)) for type in types):
        return None
    if any(_takes(candidate.function, types) for candidate in candidates.own()):
        return None
    return next((c.symbol for c in candidates if _takes(c.function, types)), None)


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
    for position, parameter in enumerate(function.parameters):
        if not fits(types[position], parameter.type, kinds):
            return False
    return True


def _takes_functions(function: Fun, types: Sequence[Term]) -> bool:
    """Whether the functions among the arguments also have the right parameters and results."""
    for parameter, type in zip(function.parameters, types, strict=True):
        wanted, given = under_binders(parameter.type), under_binders(type)
        if isinstance(wanted, Fun) and isinstance(given, Fun):
            pairs = zip(wanted.parameters, given.parameters, strict=True)
            if not fits(given.result, wanted.result) or not all(
                fits(mine.type, theirs.type) for mine, theirs in pairs
            ):
                return False
    return True


def _yields_to_library(own: Candidate, library: Candidate) -> bool:
    """Only a library meaning on scalars beats the program's: ATS2 loads others only on request."""
    if not all(plain(parameter.type) for parameter in library.function.parameters):
        return False
    general = any(is_open(under_binders(parameter.type)) for parameter in own.function.parameters)
    return library.priority > own.priority or (general and library.priority == own.priority)


def _report_none(
    name: str, candidates: Sequence[Candidate], types: Sequence[Term], span: Span
) -> None:
    show = Printer()
    shown = ["a function" if isinstance(type, Fun) else show(widened(type)) for type in types]
    notes = []
    if types and (found := state_of(types[0])):
        notes.append(next_step(*found, show))
    elif len(candidates) <= _MOST_SHOWN:
        for symbol, function, _ in candidates:
            parameters = ", ".join(Printer()(parameter.type) for parameter in function.parameters)
            is_private = symbol.entry is not None and symbol.name.startswith("_")
            notes.append(f"{name if is_private else symbol.name} takes ({parameters})")
    elif {"int", "double"} == set(shown):
        notes.append("help: write 1.0 for 1, or convert with g0int2float")
    elif name == "+" and "string" in shown:
        notes.append(_joining(shown))
    elif name in ("print", "prerr", "fprint"):
        notes.append(f"help: write a function that prints it, then: overload {name} with it")
    fail("type-overload", span, f"no meaning of {name} takes ({', '.join(shown)})", notes=notes)


def _joining(shown: Sequence[str]) -> str:
    """The help for `+` on a string and something else."""
    for name in shown:
        if function := _TO_STRING.get(name.partition("(")[0]):
            return f'help: + joins two strings, so convert the {name} first: "x=" + {function}(x)'
    return "help: + joins two strings; println! prints several values of any type"


def without_call(cx: Context, node: tree.Overloaded, hint: Term | None) -> tree.Symbol:
    """The meaning of an overloaded name that is passed as a value."""
    if len(node.candidates) == 1:
        return node.candidates[0][0]
    wanted = hint and under_binders(hint)
    if not isinstance(wanted, Fun):
        notes = [f"help: wrap it, as in lam x => {node.name}(x)"]
        fail("type-ambiguous", node.span, f"{node.name} has several meanings", notes=notes)
    candidates = by_arity(cx, node, len(wanted.parameters), node.span)
    return choose(cx, node.name, candidates, [p.type for p in wanted.parameters], node.span)
