"""Changing a linear node in place: `@` patterns, `fold@` and `free@`."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check import calls, patterns, places, variables
from datsc.check.context import Abandoned, Context, fail
from datsc.check.coverage import Shape
from datsc.check.entities import Slot, Typed, Variable
from datsc.check.places import Place
from datsc.check.rewriting import is_linear, unfold
from datsc.check.show import show
from datsc.check.terms import ERROR, VOID, Unfolded
from datsc.check.unknowns import opened
from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def unfold_node(
    matcher: patterns.Matcher,
    span: Span,
    source: patterns.Source,
    unfolded: Unfolded,
    items: Sequence[tree.Pattern],
) -> tuple[ir.Pattern, list[Shape]]:
    """Makes each field a variable that can be assigned, until the node is folded again."""
    cx, constructor, place = matcher.cx, unfolded.constructor, source.place
    if place is None or cx.proof:
        message = "@ needs a variable that holds a linear value, outside a proof"
        fail("linear-pattern", span, message, notes=["help: give the value a name with val"])
    places.look(cx, place)
    places.refuse_if_examined(place)
    cx.frame.unfolds = True
    node, slots, codes, shapes = ir.Local("node"), [], [], []
    for position, (item, field) in enumerate(zip(items, unfolded.fields, strict=True)):
        symbol = item.symbol if isinstance(item, tree.Variable) else None
        inner = item.inner if isinstance(item, tree.Variable) else item
        with cx.proof_mode(position < constructor.proofs):
            slot = variables.declare(cx, symbol, item.span, "slot", opened(cx, field))
            slot.slot = Slot(node, constructor.code, position - constructor.proofs)
            slot.declared, slot.lender = field, place.variable
            inside = patterns.Source(slot.type, Place(slot, item.span))
            code, shape = matcher.match(inner or tree.Wildcard(item.span), inside)
        slots.append(slot)
        codes.append(code)
        shapes.append(shape)
    places.retype(cx, place, Unfolded(constructor, unfolded.folded, unfolded.fields, slots), span)
    whole = ir.Deconstruct(constructor.code, codes[constructor.proofs :])
    return ir.Alias(node, whole), shapes


def refold(cx: Context, node: tree.Refold) -> Typed:
    place = places.place_of(cx, node.target)
    unfolded = unfold(places.look(cx, place)) if place else None
    if unfolded is ERROR:
        raise Abandoned
    if not place or not isinstance(unfolded, Unfolded) or unfolded.slots is None:
        found = f", and this is {show(place.type)}" if place else ""
        fail("linear-unfolded", node.span, f"this needs a node that an @ pattern has opened{found}")
    # Both only change what is known, so they mean the same under `val` and `prval`.
    proof, cx.proof = cx.proof, False
    try:
        if node.free:
            _free(cx, place, unfolded.slots, node.span)
        else:
            _fold(cx, place, unfolded, unfolded.slots, node.span)
    finally:
        cx.proof = proof
        for slot in unfolded.slots:
            variables.recall_aliases(cx, slot, node.span)
            variables.remove(cx, slot, variables.EXPIRED, node.span)
    return Typed(places.NOTHING, VOID)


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
        cx.values[names[-1].symbol] = slot
    constructor = tree.Name(span, unfolded.constructor.symbol)
    rebuilt = calls.named_call(cx, constructor, names, span, unfolded.folded)
    places.retype(cx, place, rebuilt.type, span)
