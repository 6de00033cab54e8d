"""Tuples, records and written-out collections; their fields, and dot calls."""

from __future__ import annotations

from datsc.check.linear import places
from datsc.check.linear.goals import unpacked_hint
from datsc.check.linear.operands import Operands
from datsc.check.rules import calls, expressions
from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Typed
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import with_head, without_statics
from datsc.check.terms.rewriting import is_linear, unfold, unknowns
from datsc.check.terms.roles import next_step, state_of
from datsc.check.terms.show import Printer, show
from datsc.check.terms.sorts import TYPE, VTYPE
from datsc.check.terms.terms import ERROR, VOID, App, Int, Meta, Record, Term, Var, label_order
from datsc.check.types import erasure
from datsc.check.types.approximate import upper_bound, widened
from datsc.check.types.elaborate_types import type_of
from datsc.check.types.subtyping import coerce
from datsc.check.types.unknowns import abbreviated, opened
from datsc.core import build, ir
from datsc.resolve import tree


def record(cx: Context, node: tree.Record, hint: Term | None) -> Typed:
    """`()` (ty-unit), or a tuple, which is linear if a field is (ty-tup-i and ty-tup-l)."""
    if not node.fields:
        return Typed(build.NOTHING, VOID)
    written = [label for label, _ in node.fields]
    labels = tuple(sorted(written, key=label_order))
    wanted = unpacked_hint(cx, hint)
    hints = (
        dict(zip(wanted.labels, wanted.fields, strict=True)) if isinstance(wanted, Record) else {}
    )
    operands, types = Operands(cx, node.span), {}
    for position, (label, field) in enumerate(node.fields):
        with cx.proof_mode(position < node.proofs):
            typed = expressions.infer(cx, field, hints.get(label))
            if not cx.mode.proof:
                operands.add(position, typed)
        types[label] = typed.type
    if tuple(written) != labels:
        operands.evaluate_all()
    operands.release()
    type = Record(labels, [types[label] for label in labels], node.proofs)
    codes = (
        [] if cx.mode.proof else [operands[written.index(label)] for label in labels[node.proofs :]]
    )
    return Typed(operands.around(erasure.tuple_code(type, codes)), abbreviated(cx, type, node.span))


def select(cx: Context, node: tree.Select, hint: Term | None) -> Typed:
    """A field (ty-fst and ty-snd), or else a dot call without arguments."""
    if place := places.place_of(cx, node):
        return places.read(cx, place)
    found, target = _field(cx, node)
    if found:
        return found
    assert node.overloads is not None
    return calls.named_call(cx, node.overloads, [node.target], node.span, hint, target)


def method_call(cx: Context, node: tree.Call, hint: Term | None) -> Typed | None:
    """`x.f(y)` is `f(x, y)`, unless `x` has a field `f`. None if the call is neither."""
    selection = without_statics(node.function)
    if not isinstance(selection, tree.Select) or places.place_of(cx, selection):
        return None
    found, target = _field(cx, selection)
    if found:
        return calls.Call(cx, node, hint).check(found)
    assert selection.overloads is not None
    function = with_head(node.function, selection.overloads)
    arguments = [selection.target, *node.arguments]
    return calls.named_call(cx, function, arguments, node.span, hint, target)


def _field(cx: Context, node: tree.Select) -> tuple[Typed | None, Typed | None]:
    """The field of a value that is no place; or else, for a dot call, any value computed."""
    place = places.place_of(cx, node.target)
    target = None if place else expressions.infer(cx, node.target)
    type = places.look(cx, place) if place else target.type if target else ERROR
    head = unfold(type)
    if head is ERROR:
        raise Abandoned
    if target and isinstance(head, Record) and node.label in head.labels:
        position = head.labels.index(node.label)
        if any(is_linear(field) for at, field in enumerate(head.fields) if at != position):
            notes = ["help: take the value apart with a pattern"]
            fail(
                "linear-leak",
                node.span,
                "this loses the other fields, which are linear",
                notes=notes,
            )
        field = head.fields[position]
        if position >= head.proofs:
            return Typed(erasure.field_code(target.code, head, position), opened(cx, field)), None
        if not cx.mode.proof and not erasure.is_erased(field):
            fail("type-proof", node.span, "this field is a proof, and is not there at run time")
        code = ir.Block([build.effect(target.code, node.span)], erasure.erased_value(field))
        return Typed(code, opened(cx, field)), None
    if isinstance(head, Meta):
        notes = ["help: write the type where the value is bound"]
        fail("type-annotation-needed", node.target.span, "this type is not known yet", notes=notes)
    if node.overloads is None or not node.overloads.candidates:
        notes = [f"its fields are {', '.join(head.labels)}"] if isinstance(head, Record) else []
        if found := state_of(type):
            notes = [next_step(*found, Printer())]
            notes += ["help: give the end a name with val first"] if target else []
        fail("type-no-field", node.span, f"{show(type)} has no field {node.label}", notes=notes)
    return None, target


def collection(cx: Context, node: tree.Collection, hint: Term | None) -> Typed:
    element = type_of(cx, node.element) if node.element else None
    wanted = unpacked_hint(cx, hint)
    if not element and isinstance(wanted, App) and wanted.const.role == node.kind:
        element = None if unknowns(wanted.arguments[0]) else wanted.arguments[0]
    operands, types = Operands(cx, node.span), []
    for position, item in enumerate(node.items):
        typed = expressions.infer(cx, item, element)
        operands.add(position, typed)
        types.append(typed.type)
    operands.release()
    # An unknown with the collection's own sort refuses what the collection may not hold.
    sort = TYPE if node.kind == "list" else VTYPE
    held = cx.unknown(Var("an element", sort), node.span)
    if element or types:
        chosen = element or upper_bound(cx, [widened(type) for type in types])
        coerce(cx, chosen, held, Reason(node.span, f"${node.kind}"))
    for item, type in zip(node.items, types, strict=True):
        coerce(cx, type, held, Reason(item.span, f"${node.kind}"))
    prefix = "list" if node.kind == "list" else "list_vt"
    nil, cons = (
        cx.constructor(cx.library.index.value(f"{prefix}_{x}"), node.span) for x in ("nil", "cons")
    )
    code: ir.Expression = ir.Construct(nil.code, ())
    for position in reversed(range(len(types))):
        code = ir.Construct(cons.code, [operands[position], code])
    typed = Typed(operands.around(code), cx.basic(prefix, held, Int(len(types))))
    if node.kind != "arrpsz":
        return typed
    convert = tree.Name(node.span, cx.library.index.value("arrpsz_of_list_vt"))
    return calls.named_call(
        cx, convert, [node], node.span, cx.basic("arrpsz", held, Int(len(types))), typed
    )
