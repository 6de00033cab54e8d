"""Turns the sorts and statics of the resolved tree into terms, and checks their sorts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, assert_never

from datsc.check.state.context import FAULTS, Abandoned, Context, declared_here, fail
from datsc.check.state.entities import Definition
from datsc.check.state.names import SubsetSort
from datsc.check.terms import sorts
from datsc.check.terms.operators import FALSE, TRUE, applied
from datsc.check.terms.rewriting import apply, is_linear, sort_of, substitute, substituter, unfold
from datsc.check.terms.show import counted, show
from datsc.check.terms.sorts import Sort
from datsc.check.terms.terms import (
    BOUND,
    ERROR,
    UNTYPED,
    App,
    Const,
    Exists,
    Forall,
    Fun,
    Int,
    Lambda,
    Meta,
    Parameter,
    Record,
    Term,
    Uninit,
    Var,
    label_order,
)
from datsc.check.types.approximate import may_be_scalars, scalar_shape
from datsc.check.types.effects import arrow_of
from datsc.check.types.unknowns import require_small
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_SCALARS = frozenset({"int", "bool", "char", "string", "double", "uint", "size_t", "void"})
_SHARED = {TRUE.const: TRUE, FALSE.const: FALSE}


def subset_sort(cx: Context, node: tree.Sort) -> SubsetSort:
    if isinstance(node, tree.SortName):
        if node.symbol is None:
            return SubsetSort(sorts.BASE[node.name])
        if node.symbol not in cx.names.sorts:
            cx.load(node.symbol)
        return cx.names.sorts.get(node.symbol) or SubsetSort(sorts.UNKNOWN)
    if isinstance(node, tree.SortArrow):
        parameters = tuple(subset_sort(cx, p).base for p in node.parameters)
        return SubsetSort(sorts.arrow(parameters, subset_sort(cx, node.result).base))
    if isinstance(node, tree.SortSubset):
        binder = tree.Binder(node.span, node.symbol, node.base)
        (variable,), guards = bind(cx, [binder], node.guards)
        return SubsetSort(variable.sort, variable, guards)
    if isinstance(node, tree.Invalid):
        return SubsetSort(sorts.UNKNOWN)
    assert_never(node)


def bind(
    cx: Context,
    binders: Sequence[tree.Binder],
    guards: Sequence[tree.Static] = (),
    depth: int = BOUND,
) -> tuple[list[Var], list[Term]]:
    """Brings variables into scope. Gives them, and the guards of their sorts before the others."""
    variables, conditions = [], []
    for binder in binders:
        sort = subset_sort(cx, binder.sort) if binder.sort else SubsetSort(sorts.UNKNOWN)
        variable = Var(binder.symbol.name if binder.symbol else "_", sort.base, depth)
        variables.append(variable)
        if binder.symbol:
            cx.names.define_static(binder.symbol, variable)
        if sort.variable:
            conditions += [substitute(guard, {sort.variable: variable}) for guard in sort.guards]
    for guard in guards:
        conditions.append(static(cx, guard, sorts.BOOL))
    return variables, conditions


def name_statics(cx: Context, binders: Sequence[tree.Binder], terms: Sequence[Term]) -> None:
    """Lets the program call these terms by names of its own."""
    for position, binder in enumerate(binders):
        term = terms[position] if position < len(terms) else ERROR
        if position == len(terms):
            message = f"there {'is' if position == 1 else 'are'} only"
            cx.error("type-arity", binder.span, f"{message} {counted(position, 'static')} to name")
        if binder.symbol:
            cx.names.define_static(binder.symbol, term)
            if isinstance(term, Var) and term.anonymous:
                term.name, term.anonymous = binder.symbol.name, False
        if binder.sort and not sorts.same_kind(subset_sort(cx, binder.sort).base, sort_of(term)):
            cx.error("type-sort", binder.span, f"this names a static of sort {sort_of(term).name}")


def static(
    cx: Context, node: tree.Static, sort: Sort | None = None, hole: Term | None = None
) -> Term:
    """The term, or `ERROR` after reporting a fault. `hole` is what `_` stands for."""
    # Most names in types are the library's scalars, whose meanings never change.
    symbols = node.symbols if type(node) is tree.StaticName and node.name in _SCALARS else ()
    key = (sort, *symbols) if symbols else None
    if key and key in cx.names.scalars:
        return cx.names.scalars[key]
    try:
        term = _term(cx, node, sort, hole)
        require_small(term, node.span)
        if sort:
            term = _at_sort(term, sort) if sort.kind == "arrow" else term
            check_sort(term, sort, node.span)
    except FAULTS as fault:
        cx.recover(fault)
        return ERROR
    if key and type(term) is App and all(symbol.entry for symbol in symbols):
        cx.names.note_scalar(key, term)
    return term


def _at_sort(term: Term, expected: Sort) -> Term:
    """A function such as `lam a => a`, with the expected sorts for parameters that have none."""
    if expected.kind != "arrow" or not sorts.is_incomplete(actual := sort_of(term)):
        return term
    if len(actual.parameters) != len(expected.parameters):
        return term
    pairs = zip(actual.parameters, expected.parameters, strict=True)
    variables = [Var("a", wanted if own is sorts.UNKNOWN else own) for own, wanted in pairs]
    return Lambda(variables, (), _at_sort(apply(term, tuple(variables)), expected.result))


def type_of(cx: Context, node: tree.Static, hole: Term | None = None) -> Term:
    return static(cx, node, sorts.VTYPE, hole)


def check_sort(term: Term, expected: Sort, span: Span) -> None:
    if type(term) is Var and term.sort is sorts.UNKNOWN:
        term.sort = expected  # an `implement`'s variable takes the sort of its first use
    actual = sort_of(term)
    if (actual is expected and actual.kind != "type") or (
        expected is sorts.VTYPE and actual.kind == "type"
    ):
        return
    if actual.kind == expected.kind == "type" and not expected.linear and is_linear(term):
        note = "help: a linear type needs the sort vt@ype, a vtypedef or a datavtype"
        message = f"{show(term)} is linear, and a non-linear type is needed here"
        fail("linear-type-argument", span, message, notes=[note])
    if not sorts.is_subsort(sort_of(term), expected):
        wanted = "a type" if expected is sorts.VTYPE else f"a static of sort {expected.name}"
        fail("type-sort", span, f"{wanted} is needed here, and {show(term)} has sort {actual.name}")


def _term(cx: Context, node: tree.Static, sort: Sort | None, hole: Term | None) -> Term:
    if isinstance(node, tree.StaticName):
        return _name(cx, node, sort)
    if isinstance(node, tree.StaticApply):
        return _application(cx, node, hole)
    if isinstance(node, tree.StaticInt):
        return Int(node.value)
    if isinstance(node, tree.Quantified):
        variables, guards = bind(cx, node.quantifier.binders, node.quantifier.guards)
        body = type_of(cx, node.body, hole)
        return (Forall if node.kind == "forall" else Exists)(variables, guards, body)
    if isinstance(node, tree.FunctionType):
        outputs, guards, result = function_result(cx, node.result)
        kept = Kept([], [], BOUND)
        parameters = [parameter(cx, p, kept) for p in node.parameters]
        function = Fun(parameters, arrow_of(cx, node.arrow, node.proofs), result, outputs, guards)
        return Forall(kept.variables, kept.guards, function) if kept.variables else function
    if isinstance(node, tree.RecordType):
        fields = sorted(node.fields, key=lambda field: label_order(field[0]))
        types = [type_of(cx, field, hole) for _, field in fields]
        return Record(tuple(label for label, _ in fields), types, node.proofs)
    if isinstance(node, tree.StaticLambda):
        variables, _ = bind(cx, node.binders)
        return Lambda(variables, (), static(cx, node.body, None, hole))
    if isinstance(node, tree.Uninitialised):
        return Uninit(type_of(cx, node.type, hole) if node.type else UNTYPED)
    if isinstance(node, tree.StaticHole):
        if hole is None:
            fail("type-annotation-needed", node.span, "_ cannot stand here; write the type out")
        return hole
    if isinstance(node, tree.TypeOf):
        return _declared_type(cx, node.function)
    if isinstance(node, tree.Lent):
        fail("type-borrow", node.span, "only a function's parameter can be marked with ! or &")
    if isinstance(node, tree.Invalid):
        raise Abandoned
    assert_never(node)


def _declared_type(cx: Context, node: tree.Expression) -> Term:
    name, written = node, list[tree.Static]()
    if isinstance(node, tree.TemplateArguments):
        name, written = node.function, [*node.arguments]
    if isinstance(name, tree.Invalid):
        raise Abandoned
    entity = cx.value(name.symbol) if isinstance(name, tree.Name) else None
    if not isinstance(entity, Definition):
        fail("unsupported-syntax", node.span, "$d2ctype needs the name of one function")
    if len(written) != (wanted := entity.template or 0):
        fail("type-arity", node.span, f"{entity.name} takes {counted(wanted, 'template argument')}")
    if entity.template is None or not isinstance(entity.type, Forall):
        return entity.type
    pairs = zip(entity.type.variables, written, strict=True)
    return substitute(entity.type.body, {v: static_argument(cx, each, v) for v, each in pairs})


class Kept(NamedTuple):
    """What a function is quantified over because a `!T` or `&T` with no `>>` has existentials.

    Such a parameter must come back exactly as it was, so the caller keeps what it knows.
    """

    variables: list[Var]
    guards: list[Term]
    depth: int

    def lift(self, type: Term) -> Term:
        head = unfold(type)
        if isinstance(head, Exists) and head.variables:
            copies = [Var(v.name, v.sort, self.depth, v) for v in head.variables]
            visit = substituter(dict(zip(head.variables, copies, strict=True)))
            self.variables.extend(copies)
            self.guards.extend(map(visit, head.guards))
            return self.lift(visit(head.body))
        return type


def parameter(cx: Context, node: tree.Static, kept: Kept) -> Parameter:
    if not isinstance(node, tree.Lent):
        return Parameter(type_of(cx, node))
    before = type_of(cx, node.before)
    # After `T?`, a `_` stands for `T`.
    filled = before.type if isinstance(before, Uninit) and before.type is not UNTYPED else before
    after = type_of(cx, node.after, filled) if node.after else None
    taken = after is not None and not node.by_reference and isinstance(unfold(after), Uninit)
    mode: Literal["!", "&"] = "&" if node.by_reference else "!"
    made = Parameter(before if after else kept.lift(before), mode, after, taken)
    if node.by_reference and may_be_scalars(before) and not scalar_shape(before):
        return made._replace(generic="a?" if isinstance(unfold(before), Uninit) else "a")
    return made


def function_result(cx: Context, node: tree.Static) -> tuple[list[Var], list[Term], Term]:
    """The variables and guards of any `#[...]`, and the type under them."""
    outputs, guards = [], []
    while isinstance(node, tree.Quantified) and node.kind == "exists#":
        variables, conditions = bind(cx, node.quantifier.binders, node.quantifier.guards)
        outputs += variables
        guards += conditions
        node = node.body
    return outputs, guards, type_of(cx, node)


def meanings(cx: Context, node: tree.StaticName) -> list[Const | Term]:
    found: list[Const | Term] = []
    for symbol in node.symbols:
        found += cx.static(symbol)
    return found


def _name(cx: Context, node: tree.StaticName, sort: Sort | None) -> Term:
    found = meanings(cx, node)
    meaning = found[0] if len(found) == 1 else _likeliest(found, sort)
    if isinstance(meaning, Term):
        return meaning
    if not meaning.parameters:
        return _SHARED.get(meaning) or _applied(meaning, ())
    if sort and sort.kind not in ("arrow", "unknown"):
        message = f"{node.name} takes {counted(len(meaning.parameters), 'argument')}"
        fail("type-arity", node.span, message, related=declared_here(node.name, meaning.span))
    variables = [Var("x", parameter) for parameter in meaning.parameters]
    return Lambda(variables, (), App(meaning, tuple(variables)))


def _likeliest(found: Sequence[Const | Term], sort: Sort | None) -> Const | Term:
    """The first meaning that has this sort's kind, and parameters only if the sort has."""
    wants_function = sort is not None and sort.kind == "arrow"
    kind = sort if sort and not wants_function else sorts.UNKNOWN
    shaped = None
    for meaning in found:
        if bool(_parameters(meaning)) == wants_function:
            if sorts.same_kind(_sort(meaning), kind):
                return meaning
            shaped = shaped or meaning
    return next((m for m in found if sorts.same_kind(_sort(m), kind)), shaped or found[0])


def _sort(meaning: Const | Term) -> Sort:
    if not isinstance(meaning, Const):
        return sort_of(meaning)
    return (
        sorts.arrow(tuple(meaning.parameters), meaning.sort) if meaning.parameters else meaning.sort
    )


def _parameters(meaning: Const | Term) -> Sequence[Sort]:
    if isinstance(meaning, Const):
        return meaning.parameters or ()
    return sort_of(meaning).parameters


def _application(cx: Context, node: tree.StaticApply, hole: Term | None) -> Term:
    if isinstance(node.head, tree.StaticName):
        heads = meanings(cx, node.head)
    else:
        heads = [static(cx, node.head, None, hole)]
    able, rows = [], []
    for head in heads:
        if isinstance(head, Const):
            parameters = head.parameters or ()
        elif unfold(head) is ERROR:
            raise Abandoned
        else:
            parameters = _parameters(head)
        if len(parameters) == len(node.arguments):
            able.append(head)
            rows.append(parameters)
    if not able:
        name = node.head.span.text
        wanted = counted(max(len(_parameters(head)) for head in heads), "argument")
        where = heads[0].span if isinstance(heads[0], Const) else None
        message = f"{name} takes {wanted}, and is given {len(node.arguments)}"
        fail("type-arity", node.span, message, related=declared_here(name, where))
    arguments = []
    for position, argument in enumerate(node.arguments):
        agreed: Sort | None = rows[0][position]
        for row in rows:
            agreed = agreed if row[position] is agreed else None
        arguments.append(static(cx, argument, agreed, hole))
    head = able[0]
    if len(able) > 1:
        given = [sort_of(argument) for argument in arguments]
        head = next((h for h in able if all(map(sorts.same_kind, given, _parameters(h)))), head)
        arguments = list(map(_at_sort, arguments, _parameters(head)))
        for term, sort, at in zip(arguments, _parameters(head), node.arguments, strict=True):
            check_sort(term, sort, at.span)
    if isinstance(head, Const):
        return _applied(head, tuple(arguments))
    return apply(head, tuple(arguments)) if arguments else head


def _applied(const: Const, arguments: tuple[Term, ...]) -> Term:
    """The library's aliases for scalars print as what they stand for, so they need not be kept."""
    term = applied(const, arguments)
    return unfold(term) if const.name in _SCALARS and const.in_library else term


def static_argument(cx: Context, node: tree.Static, variable: Var) -> Term:
    """A written argument for a quantified variable."""
    if isinstance(node, tree.StaticHole):
        return cx.unknown(variable, node.span)
    term = static(cx, node, variable.sort, Meta("a", sorts.VTYPE, cx.facts.depth))
    cx.instantiated(variable, term, node.span)
    return term
