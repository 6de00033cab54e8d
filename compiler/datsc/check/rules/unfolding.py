"""`fold@` and `free@`, which close a linear node that an `@` pattern has unfolded."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.linear import marks, places, variables
from datsc.check.linear.places import Place
from datsc.check.rules import calls
from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Typed, Variable
from datsc.check.terms.rewriting import is_linear, unfold
from datsc.check.terms.show import show
from datsc.check.terms.terms import ERROR, VOID, Unfolded
from datsc.core import build, ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def refold(cx: Context, node: tree.Refold) -> Typed:
    place = places.place_of(cx, node.target)
    unfolded = unfold(places.look(cx, place)) if place else None
    if unfolded is ERROR:
        raise Abandoned
    if not place or not isinstance(unfolded, Unfolded) or unfolded.node is None:
        found = f", and this is {show(place.type)}" if place else ""
        fail("linear-unfolded", node.span, f"this needs a node that an @ pattern has opened{found}")
    slots, frame = cx.path.slots[unfolded.node], cx.mode.frame
    # The code that checks a fold is dropped, so the marks that wait must not end up in it.
    retyped, freed, frame.retyped, frame.freed = frame.retyped, frame.freed, {}, []
    changed = [slot for slot in slots if slot in retyped]
    freed += [
        marks.retyping(cx, places.peek(Place(s, node.span)), s.type, node.span) for s in changed
    ]
    try:
        # Both only change what is known, so they mean the same under `val` and `prval`.
        with cx.within(proof=False):
            if node.free:
                freed += _free(cx, place, slots, node.span)
            else:
                _fold(cx, place, unfolded, slots, node.span)
    finally:
        frame.retyped, frame.freed = retyped, freed
        for slot in slots:
            variables.recall_aliases(cx, slot, node.span)
            variables.remove(cx, slot, variables.EXPIRED, node.span)
    return Typed(build.NOTHING, VOID)


def _free(cx: Context, place: Place, slots: Sequence[Variable], span: Span) -> list[ir.Statement]:
    for slot in slots:
        if is_linear(slot.type):
            message = f"free@ would lose the field {slot.name}, which is {show(slot.type)}"
            cx.error("linear-leak", span, message, notes=["help: take it out with val first"])
    released = marks.release([places.peek(place)], (), span)
    return [released, places.clearing(place)] if places.move(cx, place) else [released]


def _fold(
    cx: Context, place: Place, unfolded: Unfolded, slots: Sequence[Variable], span: Span
) -> None:
    """Checks the node as if it were built anew from its fields."""
    names = []
    for slot in slots:
        names.append(tree.Name(span, tree.Symbol(slot.name, slot.span)))
        cx.names.define(names[-1].symbol, slot)
    constructor = tree.Name(span, unfolded.constructor.symbol)
    rebuilt = calls.named_call(cx, constructor, names, span, unfolded.folded)
    places.retype(cx, place, rebuilt.type, span)
