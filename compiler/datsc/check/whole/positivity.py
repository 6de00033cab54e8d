"""Keeps a proof from looping without recursion, through a value that holds its own consumer.

With `datatype t = T of (t -<prf> p)`, a proof can apply a value's field to that very value, and
so prove any `p`. The loop needs a match inside a proof, so that is what is refused. Abstract types
may close the circle, so it is judged at the end.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from datsc.check.state.context import Context, declared_here
from datsc.check.terms.terms import App, Apply, Const, Fun, Term


def check_positivity(cx: Context) -> None:
    for datatype, span in cx.matched_in_proofs.items():
        if not datatype.in_library and _may_feed_itself(datatype):
            message = f"a proof cannot take {datatype.name} apart, as it could then loop"
            label = f"it may hold a proof function that takes a {datatype.name}"
            cx.error(
                "type-proof", span, message, label, declared_here(datatype.name, datatype.span)
            )


def _may_feed_itself(datatype: Const) -> bool:
    inside = list(_reachable(datatype.contents))
    proofs = [term for term in inside if isinstance(term, Fun) and term.arrow.proof]
    unknown = [term for term in inside if isinstance(term, Apply)]  # may stand for such a function
    inputs = [parameter.type for proof in proofs for parameter in proof.parameters]
    inputs += [argument for term in unknown for argument in term.arguments]
    for term in inside if proofs or unknown else ():
        if isinstance(term, App) and (term.const.contents or term.const.constructors):
            pairs = zip(term.arguments, term.const.variances, strict=True)
            inputs += [argument for argument, variance in pairs if variance != "+"]
            inputs += _indices(term.const)
    return any(
        (isinstance(term, App) and term.const is datatype) or (proofs and isinstance(term, Apply))
        for term in _reachable(inputs)
    )


def _reachable(terms: Iterable[Term]) -> Iterator[Term]:
    """The terms, their parts, and all that their constants stand for or hold."""
    pending, seen = list(terms), set[Const | Term]()
    while pending:
        term = pending.pop()
        if term not in seen:
            seen.add(term)
            yield term
            pending += term.parts()
            if isinstance(term, App) and term.const not in seen:
                seen.add(term.const)
                pending += [*term.const.contents, *_indices(term.const)]


def _indices(const: Const) -> list[Term]:
    """A match may show that a hidden type is one of these."""
    return [index for made in const.constructors or () for index in made.indices]
