"""Which of a template's implementations serves some type arguments.

ATS2 takes the latest one whose pattern equals the arguments, and lets an argument that it has
merely inferred match only a variable. Where that finds one of the program's own, so do we.
Otherwise we take the latest one that is safe, as a body for `int` is to print an `int(3)`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from datsc.check.state.context import Context
from datsc.check.state.templates import GUESSED, Implementation, Visible
from datsc.check.terms import operators
from datsc.check.terms.rewriting import (
    role_of,
    shallow,
    solved,
    sort_of,
    substitute,
    under_binders,
    unfold,
)
from datsc.check.terms.terms import App, Const, Forall, Meta, Term, Var
from datsc.check.terms.variance import BOTH, OUTPUT, polarity
from datsc.check.types.approximate import fits
from datsc.check.types.subtyping import holds
from datsc.check.types.unknowns import opened

# With its place in the scope, and what its variables stand for.
Found: TypeAlias = tuple[int, Visible, dict[Var, Term]]
_Candidates: TypeAlias = Sequence[tuple[int, Visible]]
_ANY_DEPTH = 1 << 30


def choose(
    cx: Context, candidates: _Candidates, arguments: Sequence[Term], assumed: Sequence[Const]
) -> Found | None:
    """`candidates` come latest first. `assumed` are the abstract types that show at the use."""
    best = next(_matches(cx, candidates, arguments), None)
    if assumed and (best is None or _is_general(best[1].implementation)):
        # A body for the type that is assumed wins over a body for all types.
        for const in assumed:
            const.definition = const.representation
        best = next(_matches(cx, candidates, arguments), None)
        for const in assumed:
            const.definition = None
    elif best:
        later = candidates[candidates.index(best[:2]) :]
        own = [c for c in later if not c[1].implementation.span.source.in_library]
        if len(own) > 1:
            return next(_matches(cx, own, arguments, exactly=True), best)
    return best


def _is_general(implementation: Implementation) -> bool:
    return all(term in implementation.variables for term in implementation.pattern)


def _matches(
    cx: Context, candidates: _Candidates, arguments: Sequence[Term], *, exactly: bool = False
) -> Iterator[Found]:
    for position, source in candidates:
        implementation, owner = source
        outer = owner.mapping if owner else {}
        unknown: dict[Var, Term] = {
            variable: Meta(variable.name, variable.sort, _ANY_DEPTH)
            for variable in implementation.variables
        }
        pattern = [substitute(substitute(term, outer), unknown) for term in implementation.pattern]
        pairs = zip(arguments, pattern, strict=True)
        if not all(fits(a, p) for a, p in pairs if sort_of(p).kind in ("type", "tkind")):
            continue
        if exactly and any(map(_looks_into_guess, arguments, pattern)):
            continue
        with cx.facts.at_depth(_ANY_DEPTH), cx.facts.supposing():
            needed = _pairs(cx, implementation, arguments, pattern, exactly=exactly)
            matched = holds(cx, needed, implementation.span)
        if matched:
            yield position, source, outer | {v: solved(meta) for v, meta in unknown.items()}


def _looks_into_guess(argument: Term, pattern: Term) -> bool:
    argument, pattern = shallow(argument), shallow(pattern)
    if isinstance(pattern, Meta) or pattern is argument:
        return False
    if isinstance(argument, App) and argument.const is GUESSED:
        return not (isinstance(pattern, App) and pattern.const is GUESSED)
    return any(
        map(_looks_into_guess, under_binders(argument).parts(), under_binders(pattern).parts())
    )


def _pairs(
    cx: Context,
    implementation: Implementation,
    arguments: Sequence[Term],
    pattern: Sequence[Term],
    *,
    exactly: bool,
) -> list[tuple[Term, Term]]:
    """Each pair's first type must be below its second."""
    declared = implementation.template.type
    assert isinstance(declared, Forall)
    pairs: list[tuple[Term, Term]] = []
    for argument, term, variable in zip(arguments, pattern, declared.variables, strict=True):
        rigid = exactly or variable.sort.kind != "type" or isinstance(term, Meta)
        found = BOTH if rigid else polarity(declared.body, variable)
        if found == BOTH:
            box = Const("invariant", [variable.sort], variable.sort)
            pairs.append((App(box, (argument,)), App(box, (term,))))
        else:
            pairs.append((term, argument) if found == OUTPUT else (_sized(cx, argument), term))
    return pairs


def _sized(cx: Context, type: Term) -> Term:
    """Assumes that a list's length is not negative, so that a body for `List0` serves any list."""
    if role_of(under_binders(type)) not in ("list", "list_vt"):
        return type
    head = unfold(opened(cx, type))
    if isinstance(head, App):
        cx.facts.solver.assume(operators.non_negative(head.arguments[1]))
    return head
