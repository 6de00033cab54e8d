"""Where a variable occurs in a type: as an output, as an input, or both."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.terms.rewriting import mentions, unfold
from datsc.check.terms.terms import (
    App,
    Const,
    Exists,
    Forall,
    Fun,
    Meta,
    Record,
    Term,
    Uninit,
    Var,
    Variance,
)

OUTPUT, INPUT, BOTH = 1, 2, 3
_FLIPPED = (0, INPUT, OUTPUT, BOTH)


def polarity(term: Term, leaf: Var | Meta) -> int:
    """0 if the leaf does not occur, or else `OUTPUT`, `INPUT` or `BOTH`."""
    if not mentions(term, leaf):
        return 0
    term = unfold(term)
    if term is leaf:
        return OUTPUT
    found = 0
    if isinstance(term, App):
        term.const.variance_is_used = True
        for argument, variance in zip(term.arguments, term.const.variances, strict=True):
            inside = polarity(argument, leaf)
            found |= (
                inside if variance == "+" else _FLIPPED[inside] if variance else inside and BOTH
            )
    elif isinstance(term, Fun):
        found = outcome_polarity(term, leaf)
        for parameter in term.parameters:
            found |= _FLIPPED[polarity(parameter.type, leaf)]
    elif isinstance(term, (Record, Uninit)):
        for part in term.parts():
            found |= polarity(part, leaf)
    elif isinstance(term, (Forall, Exists)):
        found = BOTH if any(mentions(g, leaf) for g in term.guards) else polarity(term.body, leaf)
    elif mentions(term, leaf):
        found = BOTH
    return found


def outcome_polarity(function: Fun, leaf: Var | Meta) -> int:
    """The polarity in what a call gives back: its result, and what it borrowed."""
    found = BOTH if any(mentions(guard, leaf) for guard in function.guards) else 0
    for parameter in function.parameters:
        if parameter.mode:
            found |= polarity(parameter.final, leaf)
    return found | polarity(function.result, leaf)


def allows(variance: Variance, found: int) -> bool:
    return not variance or not found & (INPUT if variance == "+" else OUTPUT)


def infer_variances(datatypes: Sequence[Const]) -> None:
    """Makes each type parameter covariant, or contravariant as declared, if that is sound."""
    for const in datatypes:
        for position, sort in enumerate(const.parameters or ()):
            declared = const.variances[position]
            const.variances[position] = (declared or "+") if sort.kind == "type" else ""
    changed = True
    while changed:
        changed = False
        for const in datatypes:
            for position, variance in enumerate(const.variances):
                if variance and not _holds(const, position):
                    const.variances[position] = ""
                    changed = True


def _holds(const: Const, position: int) -> bool:
    for constructor in const.constructors or ():
        variable = constructor.indices[position]
        if not isinstance(variable, Var) or variable not in constructor.variables:
            return False
        others = [*constructor.indices[:position], *constructor.indices[position + 1 :]]
        if any(mentions(term, variable) for term in (*others, *constructor.guards)):
            return False
        variance = const.variances[position]
        if not all(allows(variance, polarity(field, variable)) for field in constructor.fields):
            return False
    return True
