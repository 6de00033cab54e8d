"""Places: a variable, or a field of one. They can be read, moved from, lent and assigned."""

from __future__ import annotations

from dataclasses import dataclass

from datsc.check.linear import variables
from datsc.check.state.containment import ENDS, SHARE, may_hold_channel
from datsc.check.state.context import Context, fail
from datsc.check.state.entities import Typed, Variable
from datsc.check.terms.rewriting import (
    is_faulty,
    is_linear,
    may_be_linear,
    role_of,
    under_binders,
    unfold,
)
from datsc.check.terms.show import Printer, show
from datsc.check.terms.terms import ERROR, UNTYPED, Absence, App, Record, Term, Uninit
from datsc.check.types.approximate import fits_place, has_gaps, may_be_scalars, scalar_shape
from datsc.check.types.erasure import erased_value, field_code, is_erased, tuple_code
from datsc.check.types.unknowns import opened
from datsc.core import ir
from datsc.core.build import NOTHING, VACANT, bound, effect, moved
from datsc.core.traverse import moves, root_of
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree

FOUND_EMPTY = "found empty"  # a proof has shown that an `opt` holds nothing


@dataclass(slots=True, repr=False, unsafe_hash=True)
class Place:
    variable: Variable
    span: Span
    path: tuple[int, ...] = ()

    @property
    def type(self) -> Term:
        type = self.variable.state.type
        for position in self.path:
            record = as_record(type)
            if record is None or position >= len(record.fields):
                if is_faulty(type):
                    return ERROR
                message = f"{self.variable.name} has changed, and has no such field any more"
                fail("type-no-field", self.span, message)
            type = record.fields[position]
        return type

    @property
    def name(self) -> str:
        return self.span.text if self.path else self.variable.name

    def field(self, position: int) -> Place:
        return Place(self.variable, self.span, (*self.path, position))

    def overlaps(self, other: Place) -> bool:
        shared = min(len(self.path), len(other.path))
        return self.variable is other.variable and self.path[:shared] == other.path[:shared]


def as_record(type: Term) -> Record | None:
    """The type as a record. An uninitialised record counts as one of uninitialised fields."""
    head = unfold(type)
    if isinstance(head, Uninit):
        inner = as_record(head.type)
        return inner and inner.with_fields(
            [f if isinstance(f, Uninit) else Uninit(f, head.absence) for f in inner.fields]
        )
    return head if isinstance(head, Record) else None


def place_of(cx: Context, node: tree.Expression) -> Place | None:
    """The place that an expression names. Evaluates nothing."""
    if isinstance(node, tree.Name):
        entity = cx.value(node.symbol)
        return Place(entity, node.span) if isinstance(entity, Variable) else None
    if isinstance(node, tree.Select) and (whole := place_of(cx, node.target)):
        record = as_record(whole.type)
        if record and node.label in record.labels:
            return Place(whole.variable, node.span, (*whole.path, record.labels.index(node.label)))
    return None


def access(cx: Context, place: Place, *, keep_aliases: bool = False) -> None:
    """Checks that the code at hand may touch the place at all."""
    variable, span = place.variable, place.span
    if cx.observer:
        cx.observer.seen(variable, span)
    if variable.step and cx.mode.step:
        cx.mode.step.mentions.setdefault(variable, span)
        if variable.step.proofs and not variable.step.runs:  # `ordering` judges those that run
            cx.use_proofs(variable.step.proofs)
    if variable.frame is not cx.mode.frame:
        if variable.is_assignable or is_linear(variable.type):
            _refuse_capture(cx, variable, span)
        clear_for_capture(variable)
    if not cx.mode.proof and _is_proof(place) and not is_erased(place.type):
        fail("type-proof", span, f"{place.name} is part of a proof, and is not there at run time")
    if variable.aliases and not keep_aliases:
        variables.recall_aliases(cx, variable, span)


def _is_proof(place: Place) -> bool:
    if place.variable.proof or not place.path:
        return place.variable.proof
    return any(at < record.proofs for record, at in _records(place))


def _records(place: Place) -> list[tuple[Record, int]]:
    """Each record along the path, with the position that is taken in it."""
    steps, type = [], place.variable.type
    for position in place.path:
        if record := as_record(type):
            steps.append((record, position))
            type = record.fields[position]
    return steps


def _refuse_capture(cx: Context, variable: Variable, span: Span) -> None:
    """The body of a function that may run many times sees no linear variable (ty-lam-i)."""
    name = variable.name
    related = [Related(variable.span, f"{name} is declared here")]
    if variable.is_assignable:
        message = f"a function cannot capture {name}, which can be assigned"
        note = "help: copy it into a val, pass it by reference with &, or use a ref"
    elif not variable.is_owned:
        message = f"a function cannot capture {name}, which is borrowed"
        note = "help: pass it as an argument"
    else:
        message = f"{cx.mode.frame.name} may run many times, so it cannot capture the linear {name}"
        note = "help: pass it as an argument, or capture it in a linear closure made with llam"
    notes = [note, *[SHARE] * (variable.is_owned and role_of(variable.type) in ENDS)]
    fail("linear-capture", span, message, f"{name} is {show(variable.type)}", related, notes)


def peek(place: Place) -> ir.Expression:
    """The code that reads the place, and leaves it as it is."""
    if _is_proof(place):
        return erased_value(place.type)
    variable = place.variable
    if isinstance(type := place.type, App) and type.const.role == "spent":
        return NOTHING
    code: ir.Expression = ir.Get(variable.local)
    if slot := variable.slot:
        code = ir.GetSlot(ir.Get(slot.node), slot.constructor, slot.position)
    for record, position in _records(place) if place.path else ():
        code = field_code(code, record, position)
    return code


def store(place: Place, value: ir.Expression) -> ir.Expression:
    """The code that writes the place. Records are immutable, so those around it are rebuilt."""
    variable = place.variable
    if _is_proof(place):
        return value
    for depth, (record, position) in reversed(list(enumerate(_records(place)))):
        outer = Place(variable, place.span, place.path[:depth])
        fields = [kept(outer.field(at)) for at in range(record.proofs, len(record.fields))]
        fields[position - record.proofs] = value
        value = tuple_code(record, fields)
    if slot := variable.slot:
        slot.constructor.mutable = True
        return ir.SetSlot(ir.Get(slot.node), slot.constructor, slot.position, value)
    if variable.local.storage == "value":
        variable.local.storage = "mutable"
    return ir.Set(variable.local, value)


def kept(field: Place) -> ir.Expression:
    """What a field holds, even in a record that is not filled in yet."""
    record = unfold(field.type)
    if isinstance(record, Record) and _has_lost_field(record) and not _is_proof(field):
        inside = range(record.proofs, len(record.fields))
        return tuple_code(record, [kept(field.field(at)) for at in inside])
    if not isinstance(field.type, Uninit):
        return moved(peek(field)) if may_be_linear(field.type) else peek(field)
    has_moved = field.type.absence is not None and not scalar_shape(field.type)
    is_borrowed = field.variable.role == "reference" and not _is_proof(field)
    if has_moved or not is_borrowed or not may_be_scalars(field.type):
        return NOTHING
    # The caller may have had a value there, which its handler can still read.
    code, site = peek(field), ir.Site(field.span)
    for depth in reversed(range(len(field.path))):
        outer = peek(Place(field.variable, field.span, field.path[:depth]))
        code = ir.If(ir.Primitive("prim#eq", [outer, NOTHING], site), NOTHING, code)
    return code


def _has_lost_field(type: Term) -> bool:
    head = unfold(type)
    if isinstance(head, Record):
        return any(map(_has_lost_field, head.fields))
    return isinstance(head, Uninit) and head.absence is not None


def whole_with(place: Place, type: Term) -> Term:
    """The variable's type, if this place in it had the given one."""
    for record, position in reversed(_records(place)):
        fields = list(record.fields)
        fields[position] = type
        type = record.with_fields(fields)
    return type


def retype(cx: Context, place: Place, type: Term, since: Span) -> None:
    variables.set_type(cx, place.variable, whole_with(place, type), since)
    if cx.observer:
        cx.observer.changed(place.variable, place.span)


def look(cx: Context, place: Place, *, keep_aliases: bool = False) -> Term:
    """The type of the place, after checking that it has a value and that the code may use it."""
    access(cx, place, keep_aliases=keep_aliases)
    type = place.type
    variables.require_present(place.variable, type, place.span)
    return type


def read(cx: Context, place: Place) -> Typed:
    """Takes the value: a copy of it (ty-var-i), or if it is linear, the value itself (ty-var-l)."""
    type, code = look(cx, place), peek(place)
    if not is_linear(type):
        return Typed(code, type)
    typed, needs_clearing = Typed(moved(code), type), move(cx, place)
    if needs_clearing:
        taken, value = named(cx, place.variable.name, typed, place.span)
        return Typed(ir.Block([taken, clearing(place)], value), type)
    return typed


def read_variable(cx: Context, variable: Variable, span: Span) -> Typed:
    """`read`, in one step for what most names are: plain data of the function at hand."""
    type = variable.state.type
    head = unfold(type)
    is_data = isinstance(head, App) and not head.const.sort.linear and head.const.role != "spent"
    is_special = variable.proof or variable.slot or variable.step or variable.aliases
    if not is_data or is_special or variable.frame is not cx.mode.frame:
        return read(cx, Place(variable, span))
    if cx.observer:
        cx.observer.seen(variable, span)
    return Typed(ir.Get(variable.local), type)


def named(cx: Context, name: str, typed: Typed, span: Span) -> tuple[ir.Bind, ir.Get]:
    """A new variable for a value, and the read that stands for the value afterwards."""
    lends = root_of(typed.code) and not moves(typed.code)
    local = cx.annotations.temporary(name, typed.type, owns=not lends)
    return bound(local, typed.code, span), ir.Get(local, local.owns)


def move(cx: Context, place: Place, cause: str = "consumed") -> bool:
    """Marks a linear value as gone. Says whether its place then needs `clearing`."""
    variable, type, span = place.variable, place.type, place.span
    if variable.role in ("lent", "alias"):
        related = [Related(variable.span, f"{variable.name} is borrowed here")]
        way = "drop the ! from its type" if variable.role == "lent" else "match with a ~ pattern"
        message = f"{place.name} is only borrowed, so it cannot be consumed"
        fail("linear-borrowed", span, message, "", related, [f"help: to own it, {way}"])
    variables.recall_aliases(cx, variable, span)
    if cx.mode.proof and not _is_proof(place) and cause != FOUND_EMPTY:
        cx.channels.forbid(type, span, "proof")
    is_field_of_holder = bool(place.path) and variable.state.may_hold_channel
    retype(cx, place, Uninit(type, Absence(cause, span)), span)
    if cx.mode.proof or _is_proof(place):
        return False
    if not may_be_linear(variable.type):  # a mark for its proofs would come after the move
        variable.frame.retyped.pop(variable, None)
    return is_field_of_holder or (variable.is_assignable and may_hold_channel(type))


def clearing(place: Place) -> ir.Statement:
    """Empties a place whose value has moved, so that no failure finds the value there."""
    variable = place.variable
    if variable.is_assignable or variable.state.may_hold_channel:
        return effect(store(place, VACANT), place.span)
    # Nothing is left to cancel in this record. Only a closure that captures it could show it again.
    storage, later = variable.local.storage, ir.Block((), NOTHING)
    code, variable.local.storage = store(place, VACANT), storage

    def clear() -> None:
        later.result, variable.local.storage = code, "mutable"

    variable.uncleared.append(clear)
    return effect(later, place.span)


def clear_for_capture(variable: Variable) -> None:
    while variable.uncleared:
        variable.uncleared.pop()()


def refuse_if_examined(place: Place) -> None:
    """What the patterns of a `case` have seen inside a value must stay true for the next clause."""
    variable: Variable | None = place.variable
    while variable and not variable.examined:
        variable = variable.lender
    if variable:
        message = f"a when guard cannot let {place.name} be changed: the patterns look inside it"
        notes = ["help: declare the function pure, with :<>, or test with if in the clause"]
        fail("linear-guard", place.span, message, notes=notes)


def require_assignable(cx: Context, place: Place) -> None:
    variable = place.variable
    if not variable.is_assignable and variable.type is not ERROR:
        related = [Related(variable.span, f"{variable.name} is bound here")]
        notes = ["help: declare it with var, or as a parameter with &"]
        fail(
            "type-not-assignable", place.span, f"{place.name} cannot be changed", "", related, notes
        )
    if variables.is_expired(variable):
        variables.require_present(variable, variable.type, place.span)
    access(cx, place)


def assign(cx: Context, place: Place, value: Typed, span: Span) -> ir.Expression:
    variable = place.variable
    is_used_up = variables.absence_of(variable) == "consumed" and variable.frame is cx.mode.frame
    if not (variable.proof and variable.is_owned and is_used_up):  # a proof's name can be reused
        require_assignable(cx, place)
    if cx.mode.proof and not _is_proof(place):
        fail("type-proof", span, "a proof cannot assign to a variable")
    old, show = place.type, Printer()
    if is_linear(old):
        related = [Related(place.variable.state.since, f"{place.name} is {show(old)} from here")]
        notes = ["help: consume the old value first"]
        cx.error("linear-leak", span, f"this loses the value of {place.name}", "", related, notes)
    elif variable.role == "reference" and has_gaps(value.type) and may_be_scalars(old):
        message = f"{place.name} is borrowed, so it can be given only a whole value"
        fail("linear-uninitialised", span, message, notes=["its owner's handler may read it"])
    elif role_of(shape := expected_at(place) or old) != "spent" and not fits_place(
        value.type, shape
    ):
        shape = shape.type if isinstance(shape, Uninit) else shape
        message = f"{place.name} holds {show(shape)}, but this is {show(value.type)}"
        fail("type-mismatch", span, message)
    if place.path and variable.state.linear:  # the value may use its neighbours, or fail
        first, computed = named(cx, "value", value, span)
        code: ir.Expression = ir.Block([first], store(place, computed))
    else:
        code = store(place, value.code)
    retype(cx, place, opened(cx, value.type), span)
    return code


def expected_at(place: Place) -> Term | None:
    """The declared type of the place, if it has one."""
    type = place.variable.declared
    for position in place.path:
        record = as_record(under_binders(type)) if type else None
        type = record.fields[position] if record and position < len(record.fields) else None
    type = type.type if isinstance(type, Uninit) else type
    return None if type is UNTYPED else type
