"""`fold@` and `free@`, which close a linear node that an `@` pattern has unfolded."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.linear import places, variables
from datsc.check.linear.places import Place
from datsc.check.rules import calls
from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Typed, Variable
from datsc.check.terms.rewriting import is_linear, unfold
from datsc.check.terms.show import show
from datsc.check.terms.terms import ERROR, VOID, Unfolded
from datsc.core import build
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
    slots = cx.path.slots[unfolded.node]
    try:
        # Both only change what is known, so they mean the same under `val` and `prval`.
        with cx.within(proof=False):
            if node.free:
                _free(cx, place, slots, node.span)
            else:
                _fold(cx, place, unfolded, slots, node.span)
    finally:
        for slot in slots:
            variables.recall_aliases(cx, slot, node.span)
            variables.remove(cx, slot, variables.EXPIRED, node.span)
    return Typed(build.NOTHING, VOID)


def _free(cx: Context, place: Place, slots: Sequence[Variable], span: Span) -> None:
    for slot in slots:
        if is_linear(slot.type):
            message = f"free@ would lose the field {slot.name}, which is {show(slot.type)}"
            cx.error("linear-leak", span, message, notes=["help: take it out with val first"])
    places.move(cx, place)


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
