"""Effects and termination: what an arrow allows, and whether a call keeps to it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from datsc.check.state.context import Context
from datsc.check.state.reasons import Reason
from datsc.check.terms import operators
from datsc.check.terms.rewriting import identical, sort_of, unfold
from datsc.check.terms.sorts import INT
from datsc.check.terms.terms import ALL_EFFECTS, PURE, App, Arrow, Effects, Term
from datsc.check.types.obligations import require
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_KINDS = ("fun", "clo", "cloref", "cloptr", "lin", "linfun", "linclo", "lincloptr", "lincloref")
_NAMED: dict[str, Iterable[str]] = {effect: [effect] for effect in ALL_EFFECTS}
_NAMED |= {"nonterm": ["ntm"], "exception": ["exn"], "reference": ["ref"], "write": ["wrt"]}
_NAMED |= {
    "all": ALL_EFFECTS,
    "1": ALL_EFFECTS,
    "0": PURE,
    "nil": PURE,
    "laz": ["ntm", "exn", "wrt"],
}
_NAMED |= {"exnref": ["exn", "ref"], "exnwrt": ["exn", "wrt"], "refwrt": ["ref", "wrt"]}
_NAMED |= {"exnrefwrt": ["exn", "ref", "wrt"]}
_MEANINGS = {
    "ntm": "may not terminate",
    "exn": "may raise an exception",
    "ref": "may use shared memory",
    "wrt": "may write to memory",
}


def effects_named(name: str) -> Effects:
    """A variable of sort `eff` is taken to be every effect."""
    return frozenset(_NAMED.get(name, ALL_EFFECTS))


def arrow_of(cx: Context, node: tree.Arrow | None, proofs: int) -> Arrow:
    """The meaning of an arrow's tags. Inside a proof, every function is one."""
    if node is None:
        return Arrow("plain", PURE if cx.mode.proof else ALL_EFFECTS, cx.mode.proof, proofs)
    arrow = Arrow("plain", PURE, cx.mode.proof, proofs)
    for tag in node.tags:
        kind = tag.rstrip("01")
        if kind in _KINDS:
            if kind.startswith("lin"):
                arrow = arrow._replace(kind="once")
            elif kind == "cloptr" and arrow.kind == "plain":
                arrow = arrow._replace(kind="cloptr")
            if tag.endswith("1"):
                arrow = arrow._replace(effects=ALL_EFFECTS)
        elif tag == "prf":
            arrow = arrow._replace(proof=True)
        elif tag.startswith("~"):
            arrow = arrow._replace(effects=arrow.effects - effects_named(tag[1:].lstrip("!")))
        else:
            arrow = arrow._replace(effects=arrow.effects | effects_named(tag.lstrip("!")))
    return arrow._replace(effects=PURE) if arrow.proof else arrow


def names_kind(node: tree.Arrow | None) -> bool:
    return node is not None and any(tag.rstrip("01") in _KINDS for tag in node.tags)


def perform(cx: Context, effects: Effects, span: Span, subject: str, hint: str = "") -> None:
    """Notes that the code at hand has these effects, which its function must allow."""
    if not effects:
        return
    frame = cx.mode.frame
    if cx.mode.proof:
        message = f"{subject} {_MEANINGS[min(effects)]}, so it cannot be part of a proof"
        cx.error("type-proof", span, message, notes=[hint] if hint else [])
        return
    effects -= frame.masked
    if frame.allowed is None:
        frame.performed |= effects
    elif (extra := effects - frame.allowed) and not cx.mode.in_library:
        what = "may have any effect" if effects == ALL_EFFECTS else _MEANINGS[min(extra)]
        tags = ",".join(f"!{effect}" for effect in sorted(extra | frame.allowed))
        arrow = ":" if extra | frame.allowed == ALL_EFFECTS else f":<{tags}>"
        related = [Related(frame.span, "its effects are declared here")] if frame.span else []
        notes = [hint or f"help: declare the result of {frame.name} with {arrow}"]
        message = f"{subject} {what}, which {frame.name} does not allow"
        cx.error("type-effect", span, message, "", related, notes)


def require_natural(cx: Context, metric: Sequence[Term], span: Span) -> None:
    for term in metric:
        if sort_of(term) is INT:
            reason = Reason(span, "the termination metric", code="index-metric")
            require(cx, operators.non_negative(term), reason)


def require_smaller(cx: Context, new: Sequence[Term], old: Sequence[Term], reason: Reason) -> None:
    """The lexicographic order, on integers and on the sizes of `datasort` terms."""
    smaller: Term = operators.FALSE
    for mine, theirs in reversed(list(zip(new, old, strict=False))):
        if sort_of(mine) is INT and sort_of(theirs) is INT:
            less: Term = App(operators.LESS, (mine, theirs))
            equal: Term = App(operators.EQUAL, (mine, theirs))
        else:
            less = operators.TRUE if _is_inside(mine, theirs) else operators.FALSE
            equal = operators.TRUE if identical(mine, theirs) else operators.FALSE
        if smaller is not operators.FALSE:
            less = operators.disjunction([less, operators.conjunction([equal, smaller])])
        smaller = less
    require(
        cx, smaller, reason._replace(subject=f"to terminate, {reason.subject}", code="index-metric")
    )


def _is_inside(part: Term, whole: Term) -> bool:
    whole = unfold(whole)
    return (
        isinstance(whole, App)
        and whole.const.of_datasort
        and any(identical(part, inner) or _is_inside(part, inner) for inner in whole.arguments)
    )
