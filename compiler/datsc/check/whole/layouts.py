"""Gives nodes that pass through a cast the layout that their later type needs.

A node is a Python tuple unless the program writes to its constructor's fields. A cast changes no
value, so a `list0_vt` that becomes a `list_vt` must be as writable as that is.
"""

from __future__ import annotations

from collections import defaultdict

from datsc.check.state.context import Context
from datsc.check.terms.rewriting import identical, leaves, substitute, under_binders
from datsc.check.terms.terms import NEVER, App, Const, Lambda, Record, Term, Var
from datsc.core.analysis.graphs import reachable


def share_layouts(cx: Context) -> None:
    sources = _sources(cx)
    for target in list(sources):
        written = {made.code.arity for made in target.constructors or () if made.code.mutable}
        for origin in reachable([target], sources.__getitem__):
            for made in origin.constructors or ():
                made.code.mutable |= made.code.arity in written


def _sources(cx: Context) -> dict[Const, set[Const]]:
    """For each type, those whose values a cast takes for it, at any depth inside its argument."""
    sources: dict[Const, set[Const]] = defaultdict(set)
    pending, seen = list(cx.casts), set[tuple[Term, Term]]()
    while pending:
        pair = source, target = pending.pop()
        if pair in seen or identical(source, target):
            continue
        seen.add(pair)
        source, target = under_binders(source), under_binders(target)
        if (meanings := _meanings(cx, source)) is not None:
            pending += [(each, pair[1]) for each in meanings]
        elif (meanings := _meanings(cx, target)) is not None:
            pending += [(pair[0], each) for each in meanings]
        else:
            pending += zip(source.parts(), target.parts(), strict=False)
        if (
            isinstance(source, App)
            and isinstance(target, App)
            and source.const not in {target.const, *sources[target.const]}
        ):
            sources[target.const].add(source.const)
            fields = zip(source.const.contents, target.const.contents, strict=False)
            pending += [(_closed(mine), _closed(theirs)) for mine, theirs in fields]
    return sources


def _closed(field: Term) -> Term:
    """A field without its constructor's variables. The cast's own arguments stand for those."""
    return substitute(
        field, {v: NEVER for v in leaves(field) if isinstance(v, Var) and v.sort.kind == "type"}
    )


def _meanings(cx: Context, type: Term) -> list[Term] | None:
    """What a type that only stands for others may be at run time."""
    if isinstance(type, Var):
        return cx.channels.choices(type)
    if isinstance(type, Record) and type.is_bare:
        return [type.fields[-1]]
    if isinstance(type, App) and (inner := type.const.representation):
        return [inner.body, *type.arguments] if isinstance(inner, Lambda) else [inner]
    return None
