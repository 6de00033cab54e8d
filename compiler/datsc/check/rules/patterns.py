"""Patterns: what they bind, what they take from a linear value, and what they show about it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, assert_never

from datsc.check.linear import marks, places, variables
from datsc.check.linear.places import Place
from datsc.check.state.context import FAULTS, Abandoned, Context, declared_here, fail
from datsc.check.state.entities import Slot, Variable
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import descendants
from datsc.check.terms import operators
from datsc.check.terms.rewriting import (
    is_faulty,
    is_linear,
    leaves,
    must_be_consumed,
    solved,
    unfold,
)
from datsc.check.terms.show import Printer, counted, show
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import (
    ERROR,
    NEVER,
    App,
    Constructor,
    Meta,
    Record,
    Term,
    Unfolded,
    Var,
    label_order,
)
from datsc.check.types import coverage
from datsc.check.types.approximate import plain
from datsc.check.types.coverage import Shape
from datsc.check.types.elaborate_types import name_statics, type_of
from datsc.check.types.literals import literal_type
from datsc.check.types.refinement import enter_constructor
from datsc.check.types.subtyping import coerce, subtype
from datsc.check.types.unknowns import opened
from datsc.core import ir
from datsc.core.traverse import root_of
from datsc.diagnostics.report import Diagnostic
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_ANYTHING = ir.Anything()


@dataclass(eq=False, repr=False, slots=True)
class Source:
    """A value to match. With no place, lender or parts, the pattern owns it."""

    type: Term
    place: Place | None = None  # it stays there unless the pattern takes it
    lender: Variable | None = None  # it is a field of this variable's value, which stays whole
    parts: Sequence[Source] = ()  # it is a tuple, written out, of these
    witnesses: Sequence[Var] = ()


class _Transfer(NamedTuple):
    """Values that a pattern ends, and its variables that then own their parts."""

    ended: list[ir.Expression]
    heirs: list[ir.Local]


class Matcher:
    """Matches one pattern, and brings its variables into scope."""

    def __init__(self, cx: Context, holders: Sequence[ir.Local] = ()) -> None:
        """`holders` are variables that keep the subject, which has no name in the program."""
        self.cx = cx
        self._transfer = _Transfer([*map(ir.Get, holders)], [])
        self._transfers = [self._transfer]  # after `x as p`, what `p` takes, it takes from `x`
        self._to_clear: dict[Variable, Place] = {}
        self._equalities = len(cx.facts.equalities)
        self.tests: list[ir.Expression] | None = None  # what must hold too, if a clause can ask
        self.tests_a_proof = False
        self.faulty = False
        self._lenders: set[Variable] = set()

    @property
    def takes(self) -> bool:
        return bool(self._transfer.ended)

    def afterwards(self, span: Span, *, binds_owners: bool = False) -> list[ir.Statement]:
        """What runs once the match has succeeded. Until then, its variables only borrow."""
        cx = self.cx
        statements = []
        for ended, heirs in () if binds_owners or cx.mode.proof else self._transfers:
            if ended or heirs:
                statements.append(marks.release(ended, heirs, span))
        statements += map(places.clearing, self._to_clear.values())
        if known := cx.facts.equalities[self._equalities :]:
            statements += marks.refined(cx, known, span)
        return statements

    def match(self, node: tree.Pattern, source: Source) -> tuple[ir.Pattern, Shape]:
        cx = self.cx
        if unfold(source.type) is NEVER:  # no value arrives, so it may be taken for any
            source = replace(source, type=Meta("a", VTYPE, cx.facts.depth))
        written = source.type
        if not source.place and not source.parts:
            fresh: list[Var] = []
            if (type := opened(cx, written, fresh)) is not written:
                source = Source(type, None, source.lender, (), fresh or source.witnesses)
        try:
            if source.type is ERROR:
                raise Abandoned
            return self._match(node, source, written)
        except FAULTS as fault:
            cx.recover(fault)
            self._give_up(node, source)
            return _ANYTHING, None

    def _field(
        self, node: tree.Pattern, source: Source, is_proof: bool
    ) -> tuple[ir.Pattern, Shape]:
        if not is_proof:
            return self.match(node, source)
        with self.cx.proof_mode():
            return self.match(node, source)

    def _match(self, node: tree.Pattern, source: Source, written: Term) -> tuple[ir.Pattern, Shape]:
        if isinstance(node, tree.Variable):
            return self._variable(node, source, written)
        if isinstance(node, tree.ConstructorPattern):
            return self._constructor(node, source)
        if isinstance(node, tree.RecordPattern):
            return self._record(node, source)
        if isinstance(node, tree.Wildcard):
            self._drop(source, node.span, "_ drops this value, which is linear")
            return _ANYTHING, None
        if isinstance(node, tree.Constant):
            return self._literal(node, source)
        if isinstance(node, tree.OpenPattern):
            hidden = [x for x in leaves(source.type) if isinstance(x, Var) and x.anonymous]
            name_statics(self.cx, node.binders, source.witnesses or list(dict.fromkeys(hidden)))
            return self._match(node.inner, source, written)
        if isinstance(node, tree.TypedPattern):
            wanted = type_of(self.cx, node.type, Meta("a", VTYPE, self.cx.facts.depth))
            coerce(self.cx, source.type, wanted, Reason(node.span, "this pattern"))
            if source.place or source.lender or source.parts:
                return self._match(node.inner, source, written)
            return self.match(node.inner, Source(wanted))
        if isinstance(node, tree.LabelPattern):
            message = (
                f".{node.label} matches a message, so it needs case+ ch.offer() on a role's end"
            )
            fail("protocol-offer", node.span, message)
        if isinstance(node, tree.Invalid):
            raise Abandoned
        assert_never(node)

    def _give_up(self, node: tree.Pattern, source: Source) -> None:
        cx, self.faulty = self.cx, True
        for part in (source, *source.parts):
            if part.place:
                variables.poison(cx, part.place.variable)
        for inner in descendants(node):
            if (
                isinstance(inner, tree.Binder)
                and inner.symbol
                and inner.symbol not in cx.names.statics
            ):
                cx.names.define_static(inner.symbol, ERROR)
            symbols = [inner.symbol] if isinstance(inner, tree.Variable) else []
            for symbol in inner.symbols if isinstance(inner, tree.Invalid) else symbols:
                if isinstance(earlier := cx.names.values.get(symbol), Variable):
                    variables.poison(cx, earlier)
                else:
                    variables.declare(cx, symbol, inner.span, "val", ERROR)

    def _drop(self, source: Source, span: Span, message: str) -> None:
        for part in source.parts:
            self._drop(part, span, message)
        if source.place or source.lender or source.parts or self.cx.path.unreachable:
            return
        if must_be_consumed(source.type) and not is_faulty(source.type):
            printer = Printer()
            notes = [variables.way_to_consume(source.type, printer)]
            self.cx.error(
                "linear-leak", span, message, f"this is {printer(source.type)}", (), notes
            )

    def _take(self, source: Source) -> None:
        for part in source.parts:
            self._take(part)
        if source.place and is_linear(source.type):
            places.look(self.cx, source.place)
            if not self.cx.mode.proof and root_of(code := places.peek(source.place)):
                self._transfer.ended.append(code)
            if places.move(self.cx, source.place):
                self._to_clear[source.place.variable] = source.place

    def _variable(
        self, node: tree.Variable, source: Source, written: Term
    ) -> tuple[ir.Pattern, Shape]:
        cx, linear, lender = self.cx, is_linear(source.type), source.lender
        if node.shadows_constructor:
            message = f"{node.symbol.name} is a variable here, which matches everything"
            notes = (f"help: for the constructor, write {node.symbol.name}()",)
            cx.report.add(
                Diagnostic("match-bare-constructor", node.span, message, "", (), notes, "warning")
            )
        if source.place and source.place.variable.role in ("lent", "alias"):
            lender = source.place.variable
        if linear and lender:
            if lender not in self._lenders:  # or else one field could have two names
                variables.recall_aliases(cx, lender, node.span)
                self._lenders.add(lender)
            variable = variables.declare(cx, node.symbol, node.span, "alias", source.type)
            variable.declared, variable.lender = written, lender
            lender.aliases.append(variable)
        else:
            self._take(source)
            variable = variables.declare(cx, node.symbol, node.span, "val", source.type)
            if variable.local.owns:
                self._transfer.heirs.append(variable.local)
        if node.inner is None:
            return ir.Anything(variable.local), None
        place = Place(variable, node.span) if linear else None
        outer, self._transfer = self._transfer, _Transfer([], [])
        self._transfers.append(self._transfer)
        try:
            inside = Source(source.type, place, None, (), source.witnesses)
            code, shape = self.match(node.inner, inside)
        finally:
            self._transfer = outer
        return ir.Alias(variable.local, code), shape

    def _literal(self, node: tree.Constant, source: Source) -> tuple[ir.Pattern, Shape]:
        cx = self.cx
        type = literal_type(cx, node)
        given = unfold(source.type)
        if not (node.type == "int" and isinstance(given, App) and "int" in given.const.role):
            subtype(cx, source.type, plain(type) or type, Reason(node.span, "this pattern"))
        literal = coverage.Literal(node.value, node.type == "char")
        cx.facts.solver.assume(coverage.literal_fact(literal, given) or operators.TRUE)
        self.tests_a_proof |= cx.mode.proof
        return ir.Equals(node.value), coverage.Node(literal)

    def _record(self, node: tree.RecordPattern, source: Source) -> tuple[ir.Pattern, Shape]:
        """Takes a tuple apart. Each linear field is bound, or stays in place (ty-tup-l-elim)."""
        cx, given = self.cx, dict(node.fields)
        labels = tuple(sorted(given, key=label_order))
        if isinstance(unfold(source.type), Meta):
            guess = Record(labels, [Meta("a", VTYPE, cx.facts.depth) for _ in labels], node.proofs)
            subtype(cx, guess, source.type, Reason(node.span, "this pattern"))
        record = unfold(source.type)
        if not isinstance(record, Record) or not (
            set(labels) <= set(record.labels) if node.partial else labels == record.labels
        ):
            what = "()" if not labels else counted(len(labels), "field")
            message = f"this pattern matches {what}, but the value is {show(source.type)}"
            fail("type-mismatch", node.span, message)
        if node.proofs not in (0, record.proofs):
            message = f"the value has {counted(record.proofs, 'proof')} before the |"
            fail("type-mismatch", node.span, message)
        codes, shapes = [], []
        for position, (label, field) in enumerate(zip(record.labels, record.fields, strict=True)):
            place = source.place and source.place.field(position)
            part = Source(field, place if is_linear(field) else None, source.lender)
            item = given.get(label) or tree.Wildcard(node.span)
            part = source.parts[position] if source.parts else part
            code, shape = self._field(item, part, position < record.proofs)
            codes.append(code)
            shapes.append(shape)
        codes = codes[record.proofs :]
        whole = (
            coverage.Node(coverage.Fields(record.labels), tuple(shapes)) if any(shapes) else None
        )
        return (codes[0] if record.is_bare else ir.Unpack(codes, record.names)), whole

    def _constructor(
        self, node: tree.ConstructorPattern, source: Source
    ) -> tuple[ir.Pattern, Shape]:
        cx = self.cx
        constructor = cx.constructor(node.constructor, node.span)
        if node.items is not None:
            constructor = constructor.with_arity(len(node.items))
        if constructor.type is ERROR:
            raise Abandoned
        items = self._items(node, constructor)
        head, datatype = unfold(source.type), constructor.datatype
        if isinstance(head, Unfolded) and head.constructor is constructor and head.node is None:
            code, _ = self._unfold(node.span, source, head, items)
            return code, None
        subject = self._subject(constructor, source.type, node.span)
        arguments, fields = enter_constructor(cx, constructor, subject, node.span)
        if node.statics:
            name_statics(cx, _static_names(node, constructor), arguments)
        if cx.mode.proof:
            cx.matched_in_proofs.setdefault(datatype, node.span)
        if node.mode == "@" and (not datatype.sort.linear or datatype.role == "exn"):
            message = f"a {datatype.name} may be shared, so @ cannot change it in place"
            fail("linear-pattern", node.span, message, notes=["help: remove the @"])
        if node.mode == "@":
            unfolded = Unfolded(constructor, subject, fields, None)
            code, shapes = self._unfold(node.span, source, unfolded, items)
            return code, coverage.Node(constructor, tuple(shapes))
        lender = self._lender(node, constructor, source) if datatype.sort.linear else None
        if node.mode == "~" and not datatype.sort.linear:
            message = f"{datatype.name} is not linear, so ~ has nothing to free"
            cx.error("linear-pattern", node.span, message, notes=["help: remove the ~"])
        self.tests_a_proof |= cx.mode.proof or datatype.sort.proof
        codes, shapes = [], []
        for position, item in enumerate(items):
            is_proof = position < constructor.proofs or datatype.sort.proof
            code, shape = self._field(item, Source(fields[position], None, lender), is_proof)
            codes.append(code)
            shapes.append(shape)
        if constructor.serial:
            codes.append(self._same_serial(constructor.serial, node.span))
        whole = ir.Deconstruct(constructor.code, codes[constructor.proofs :])
        return _ANYTHING if datatype.sort.proof else whole, coverage.Node(
            constructor, tuple(shapes)
        )

    def _unfold(
        self,
        span: Span,
        source: Source,
        unfolded: Unfolded,
        items: Sequence[tree.Pattern],
    ) -> tuple[ir.Pattern, list[Shape]]:
        """Makes each field a variable that can be assigned, until the node is folded again."""
        cx, constructor, place = self.cx, unfolded.constructor, source.place
        if place is None or cx.mode.proof:
            message = "@ needs a variable that holds a linear value, outside a proof"
            fail("linear-pattern", span, message, notes=["help: give the value a name with val"])
        places.look(cx, place)
        places.refuse_if_examined(place)
        cx.mode.frame.unfolds = True
        node = cx.annotations.temporary("node", unfolded.folded, owns=False)
        slots, codes, shapes = [], [], []
        for position, (item, field) in enumerate(zip(items, unfolded.fields, strict=True)):
            symbol = item.symbol if isinstance(item, tree.Variable) else None
            inner = item.inner if isinstance(item, tree.Variable) else item
            with cx.proof_mode(position < constructor.proofs):
                slot = variables.declare(cx, symbol, item.span, "slot", opened(cx, field))
                slot.slot = Slot(node, constructor.code, position - constructor.proofs)
                slot.declared, slot.lender = field, place.variable
                inside = Source(slot.type, Place(slot, item.span))
                code, shape = self.match(inner or tree.Wildcard(item.span), inside)
            slots.append(slot)
            codes.append(code)
            shapes.append(shape)
        variables.name_slots(cx, node, slots)
        places.retype(
            cx, place, Unfolded(constructor, unfolded.folded, unfolded.fields, node), span
        )
        whole = ir.Deconstruct(constructor.code, codes[constructor.proofs :])
        return ir.Alias(node, whole), shapes

    def _same_serial(self, serial: ir.Local, span: Span) -> ir.Pattern:
        if self.tests is None:
            message = "this exception names a variable from outside, so only a clause can match it"
            fail("unsupported-local-datatype", span, message)
        found = ir.Local("raised_in")
        self.tests.append(ir.Primitive("prim#eq", [ir.Get(found), ir.Get(serial)], ir.Site(span)))
        return ir.Anything(found)

    def _items(
        self, node: tree.ConstructorPattern, constructor: Constructor
    ) -> Sequence[tree.Pattern]:
        wanted, items = len(constructor.fields), node.items
        if items is None:
            return [tree.Wildcard(node.span)] * wanted
        if len(items) != wanted:
            message = f"{constructor.name} has {counted(wanted, 'field')}, not {len(items)}"
            fail(
                "type-arity",
                node.span,
                message,
                "",
                declared_here(constructor.name, constructor.span),
            )
        return items

    def _subject(self, constructor: Constructor, type: Term, span: Span) -> App:
        cx, datatype = self.cx, constructor.datatype
        if isinstance(unfold(type), Meta):
            arguments = tuple(Meta("a", sort, cx.facts.depth) for sort in datatype.parameters or ())
            subtype(cx, App(datatype, arguments), type, Reason(span, "this pattern"))
        head = unfold(solved(type))
        if isinstance(head, Unfolded):
            fail("linear-unfolded", span, "this node is already unfolded, and needs its fold@")
        if not isinstance(head, App) or head.const is not datatype:
            message = f"{constructor.name} makes a {datatype.name}, but the value is {show(type)}"
            related = declared_here(constructor.name, constructor.span)
            fail("type-mismatch", span, message, "", related)
        return head

    def _lender(
        self, node: tree.ConstructorPattern, constructor: Constructor, source: Source
    ) -> Variable | None:
        """Who keeps a linear node's fields. None if the pattern takes the node apart."""
        keeper = source.place.variable if source.place else source.lender
        borrowed = source.lender or (keeper and keeper.role in ("lent", "alias"))
        datatype = constructor.datatype
        unnamed_exception = datatype.role == "exn" and keeper is None
        if node.mode == "~" or unnamed_exception or (datatype.sort.proof and not borrowed):
            if source.lender:
                message = f"this is a field of {source.lender.name}, which the pattern leaves whole"
                fail(
                    "linear-borrowed", node.span, message, notes=["help: put ~ on both, or neither"]
                )
            self._take(source)
            return None
        if keeper is None:
            notes = [f"help: write ~{constructor.name} to take it apart"]
            fail(
                "linear-leak",
                node.span,
                "this pattern leaves a linear value with no name",
                notes=notes,
            )
        return keeper


def _static_names(node: tree.ConstructorPattern, constructor: Constructor) -> list[tree.Binder]:
    """A binder for each of the first statics. A `{..}` passes over a quantifier."""
    binders: list[tree.Binder] = []
    for binder in node.statics:
        if binder:
            binders.append(binder)
            continue
        end = next((end for end in constructor.quantifier_ends if end > len(binders)), 0)
        binders += [tree.Binder(node.span, None, None)] * (end - len(binders))
    return binders
