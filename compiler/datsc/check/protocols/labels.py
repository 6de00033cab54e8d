"""Derives the bodies of label functions, after proving that the two sides agree.

A reader has the type `!chpos(P) >> chpos(ss): #[ss] tag`, and a chooser `!chneg(P) >> chneg(K)`,
or the other way round. A chooser goes with the constructor that has the other side's prefix.
"""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.linear import marks
from datsc.check.state.containment import SESSION_STEPS, SIDES
from datsc.check.state.context import Context, declared_here
from datsc.check.state.entities import Definition, Label
from datsc.check.state.reasons import Reason
from datsc.check.terms.rewriting import (
    is_faulty,
    leaves,
    role_of,
    substituter,
    under_binders,
    under_foralls,
    unfold,
)
from datsc.check.terms.show import Printer
from datsc.check.terms.sorts import TYPE
from datsc.check.terms.terms import App, Const, Constructor, Forall, Fun, Record, Term
from datsc.check.types.mismatches import Mismatch
from datsc.check.types.obligations import require, settle_all
from datsc.check.types.refinement import assume_equal
from datsc.check.types.subtyping import Relation
from datsc.check.types.unknowns import assume_binding
from datsc.core import ir
from datsc.diagnostics.report import Related

PREFIXES = {"chanpos_": "channeg_", "channeg_": "chanpos_", "chpos_": "chneg_", "chneg_": "chpos_"}


def looks_like_label(type: Term) -> bool:
    function = under_foralls(type)
    if not isinstance(function, Fun) or len(function.parameters) != 1 or function.arrow.proofs:
        return False
    # A free variable could stand for different types on the two sides.
    if function.arrow.proof or any(leaves(type)):
        return False
    (parameter,) = function.parameters
    side = role_of(parameter.type)
    return parameter.mode == "!" and side in SIDES and role_of(parameter.final) == side


def session_of(end: Term) -> Term:
    head = unfold(end)
    assert isinstance(head, App)
    return head.arguments[0]


def _label(definition: Definition) -> Label | None:
    function = under_binders(definition.type)
    if definition.calls is None or definition.implemented or not looks_like_label(definition.type):
        return None
    if definition.symbol.entry and definition.symbol.entry.implementations():
        return None
    assert isinstance(function, Fun)
    before = function.parameters[0].type
    protocol, result = unfold(session_of(before)), under_binders(function.result)
    if not isinstance(protocol, App) or not protocol.const.abstract:
        return None
    if protocol.const.in_library != definition.in_library or protocol.const.role in SESSION_STEPS:
        return None
    if isinstance(result, App) and result.const.constructors is not None:
        if result.const.sort.proof or result.const.in_library != definition.in_library:
            return None
        return Label(definition, role_of(before), protocol.const, result.const)
    result = unfold(function.result)
    if isinstance(result, Record) and not (result.fields or function.outputs or function.guards):
        return Label(definition, role_of(before), protocol.const, None)
    return None


def announce(definition: Definition) -> None:
    """Lets messages about a protocol name what is likely to be one of its label functions."""
    if not definition.in_library and definition.name.startswith(tuple(PREFIXES)):
        label = _label(definition)
        if label:
            label.protocol.label_functions.setdefault(label.side, []).append(definition.name)


def check_labels(cx: Context, definitions: Sequence[Definition]) -> None:
    """Finds the label functions among the definitions, and adds them to `cx.protocols`."""
    protocols: dict[Const, list[Label]] = {}
    for label in filter(None, map(_label, definitions)):
        protocols.setdefault(label.protocol, []).append(label)
    for protocol, labels in protocols.items():
        known = cx.protocols.setdefault(protocol, [])
        known += labels
        _check_protocol(cx, protocol, known, labels)


def label_bodies(cx: Context) -> list[ir.Statement]:
    """Turns each call of a label function into its operation. Gives the functions themselves."""
    found = [label.definition for labels in cx.protocols.values() for label in labels]
    return [
        _derive(cx, definition) for definition in found if definition.label and definition.first_use
    ]


def _check_protocol(
    cx: Context, protocol: Const, known: Sequence[Label], new: Sequence[Label]
) -> None:
    readers = [label for label in known if label.tags]
    tags = readers[0].tags if readers else None
    cx.channels.protocols.update([protocol, tags] if tags else [protocol])
    if protocol.assumed_at and (readers or any(label.definition.first_use for label in new)):
        related = declared_here(known[0].definition.name, known[0].definition.span)
        notes = ["its labels are sent as messages, which the definition would hide"]
        message = f"{protocol.name} is a protocol with labels, so it cannot be assumed"
        cx.error("protocol-assumed", protocol.assumed_at, message, "", related, notes)
    for label in new:
        if label.tags:
            label.definition.label = "reader"
            _check_reader(cx, label, readers[0])
    for chooser in known:
        if chooser.tags is None and (constructor := _constructor(cx, chooser, readers)):
            chooser.definition.label = constructor.code
            for reader in readers:
                if reader.tags is tags and (chooser in new or reader in new):
                    _check_agreement(cx, chooser.definition, reader.definition, constructor)


def _check_reader(cx: Context, reader: Label, first: Label) -> None:
    definition, name = reader.definition, reader.protocol.name
    related = declared_here(first.definition.name, first.definition.span)
    if reader.side != first.side:
        message = f"both sides of {name} read a label, so each would wait for the other"
        cx.error("protocol-label", definition.span, message, "", related)
    elif reader.tags is not first.tags:
        cx.error(
            "protocol-label", definition.span, f"{name} has two datatypes of tags", "", related
        )
    elif reader.tags and reader.tags.constructors:
        reader.tags.constructors[0].code.type.kind = "tag"


def _constructor(cx: Context, chooser: Label, readers: Sequence[Label]) -> Constructor | None:
    """The tag that a chooser sends. A chooser that is never used need not have one."""
    definition, protocol = chooser.definition, chooser.protocol.name
    prefix = next((prefix for prefix in PREFIXES if definition.name.startswith(prefix)), "")
    wanted = PREFIXES.get(prefix, "") + definition.name.removeprefix(prefix)
    if definition.in_library and not readers:  # nothing has named its reader yet
        return cx.constructor(cx.library.index.value(wanted), definition.span)
    tags = readers[0].tags if readers else None
    found = next((c for c in (tags and tags.constructors) or () if c.name == wanted), None)
    if not readers:
        problem = f"nothing reads the labels of {protocol}"
    elif readers[0].side == chooser.side:
        problem = f"this side reads the labels of {protocol}, so it cannot also choose them"
    elif found is None or not prefix:
        problem = f"the tags of {protocol} have no constructor {wanted}"
    elif found.fields:
        problem = f"{wanted} has fields, and a tag has none"
    else:
        return found
    if definition.first_use:
        related = [Related(definition.first_use, "it is used here")]
        notes = ["help: declare the protocol with datasession, or implement this function"]
        message = f"{definition.name} has no body, and is no label: {problem}"
        cx.error("protocol-label", definition.span, message, "", related, notes)
        definition.implemented = definition.span
    return None


def _assumed(cx: Context, type: Term) -> Fun:
    while isinstance(head := unfold(type), Forall):
        type = assume_binding(cx, head)
    assert isinstance(head, Fun)
    return head


def _check_agreement(
    cx: Context, chooser: Definition, reader: Definition, tag: Constructor
) -> None:
    """Proves that the tag which the chooser sends has the type that the reader promises."""
    if any(map(is_faulty, (chooser.type, reader.type, tag.type))):
        return
    cx.counters.begin(chooser.span)
    related = [*declared_here(tag.name, tag.span), *declared_here(reader.name, reader.span)]
    reason = Reason(
        chooser.span, f"to agree with {tag.name}, {chooser.name}", related, code="protocol-label"
    )
    relation = Relation(cx, reason)
    with cx.facts.supposing(deeper=True):
        choosing, reading = _assumed(cx, chooser.type), _assumed(cx, reader.type)
        chosen, read = choosing.parameters[0], reading.parameters[0]
        assume_equal(cx, session_of(chosen.type), session_of(read.type), TYPE, chooser.span)
        visit = substituter({v: cx.unknown(v, chooser.span) for v in reading.outputs})
        made = tag.type
        while isinstance(made, Forall):
            made = relation.instance(made)
        assert isinstance(made, Fun)
        try:
            relation.below(made.result, visit(reading.result))
            relation.equal(session_of(chosen.final), session_of(visit(read.final)))
        except Mismatch:
            show = Printer()
            notes = [
                f"the chooser goes on as {show(session_of(chosen.final))}",
                f"the tag is {show(made.result)}",
                f"the reader gives {show(visit(reading.result))}",
            ]
            message = f"{chooser.name} and {tag.name} disagree about what follows the label"
            cx.error("protocol-label", chooser.span, message, "", related, notes)
            cx.facts.drop_obligations(0)
            return
        for guard in reading.guards:
            require(cx, visit(guard), reason)
        settle_all(cx)


def _derive(cx: Context, definition: Definition) -> ir.Statement:
    def operation(arguments: Sequence[ir.Expression], site: ir.Site, type: Term) -> ir.Expression:
        if isinstance(definition.label, ir.Constructor):
            tag = ir.Construct(definition.label, ())
            made = ir.Primitive("prim#choose", [*arguments, tag], site)
        else:
            made = ir.Primitive("prim#offer", arguments, site)
        signatures[made] = type
        return made

    signatures = cx.annotations.signatures
    for holder in definition.calls or ():
        call = holder.result
        assert isinstance(call, ir.Call)
        holder.result = operation(call.arguments, call.site, signatures.pop(call))
    function = under_binders(definition.type)
    assert isinstance(function, Fun)
    (channel,) = marks.forwarding(cx, function.parameters, "ch")
    body = operation([ir.Get(channel)], ir.Site(definition.span), function)
    made = ir.Lambda([channel], body, definition.span)
    signatures[made] = function
    return ir.Define([(definition.local, made)])
