"""Declarations of sorts, static constants, aliases and datatypes, and `assume`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from datsc.check.state.context import FAULTS, Abandoned, Context, declared_here, fail
from datsc.check.state.names import SubsetSort
from datsc.check.terms import operators, sorts
from datsc.check.terms.rewriting import (
    apply,
    leaves,
    mentions,
    must_be_consumed,
    sort_of,
    substitute,
)
from datsc.check.terms.show import counted, show
from datsc.check.terms.sorts import Sort
from datsc.check.terms.terms import (
    BOUND,
    ERROR,
    PURE,
    App,
    Arrow,
    Const,
    Constructor,
    Forall,
    Fun,
    Lambda,
    Parameter,
    Record,
    Term,
    Var,
)
from datsc.check.terms.variance import allows, infer_variances, polarity
from datsc.check.types import elaborate_types
from datsc.check.types.subtyping import holds
from datsc.core import ir
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_PLAIN = {
    "g1int": "g0int",
    "g1uint": "g0uint",
    "bool1": "bool0",
    "char1": "char0",
    "string1": "string0",
}


def data_sorts(cx: Context, node: tree.DataSorts) -> None:
    for symbol, _ in node.sorts:
        cx.names.define_sort(symbol, SubsetSort(Sort(symbol.name, "data")))
    for symbol, constructors in node.sorts:
        sort = cx.names.sorts[symbol].base
        for name, parameters in constructors:
            inner = [elaborate_types.subset_sort(cx, parameter).base for parameter in parameters]
            cx.names.define_sort_constructor(name, Const(name.name, inner, sort, name.span))


def _const(
    cx: Context, symbol: tree.Symbol, binders: Sequence[tree.Binder] | None, sort: Sort
) -> Const:
    parameters = None
    if binders is not None:
        parameters = [
            elaborate_types.subset_sort(cx, b.sort).base if b.sort else sorts.UNKNOWN
            for b in binders
        ]
    elif sort.kind == "arrow":
        parameters, sort = list(sort.parameters), sort.result
    const = Const(symbol.name, parameters, sort, symbol.span)
    for position, binder in enumerate(binders or ()):
        if (
            isinstance(binder.sort, tree.SortName)
            and const.parameters
            and const.parameters[position].kind == "type"
        ):
            const.variances[position] = binder.sort.variance
            const.marked |= {position} if binder.sort.variance else set()
    const.role = symbol.name if const.in_library else ""
    cx.names.define_static(symbol, const)
    return const


def constant(cx: Context, node: tree.StaticConstant) -> None:
    symbol = node.symbol
    if symbol.span.source.in_library and symbol.name in operators.BY_NAME:
        cx.names.define_static(symbol, operators.BY_NAME[symbol.name])
        return
    const = _const(cx, symbol, node.parameters, elaborate_types.subset_sort(cx, node.sort).base)
    const.abstract = const.sort.kind in ("type", "tkind")
    if const.role in _PLAIN:
        plain = cx.static(cx.library.index.statics(_PLAIN[const.role])[0])[0]
        const.plain = plain if isinstance(plain, Const) else None
    for hidden in symbol.entry.implementations() if symbol.entry else ():
        if isinstance(hidden, tree.Assume) and hidden.body:
            _represent(cx, const, hidden.body, hidden.span)
            cx.names.assume_in_library(const)
            const.definition = const.representation if cx.mode.in_library_body else None


def definition(cx: Context, node: tree.StaticDefinition) -> None:
    if isinstance(node.body, tree.StaticName) and node.sort is None:
        cx.names.define_static(node.symbol, *elaborate_types.meanings(cx, node.body))
        return
    cx.names.define_static(node.symbol, _alias(cx, node))


def _is_plain_in_ats(type: Term) -> bool:
    """A flat array is linear only here, so a `typedef` may name one. The alias is linear too."""
    return sort_of(type).linear and not sort_of(type).proof and not must_be_consumed(type)


def _alias(cx: Context, node: tree.StaticDefinition) -> Const | Term:
    wanted = elaborate_types.subset_sort(cx, node.sort).base if node.sort else None
    body = inner = elaborate_types.static(cx, node.body)
    while isinstance(inner, Lambda) and not (wanted and wanted.kind == "arrow"):
        inner = inner.body
    if inner is ERROR:
        return ERROR
    if wanted and not (wanted.kind == "type" and _is_plain_in_ats(inner)):
        # ATS2 lets a propdef name any type.
        wanted = sorts.type_sort(linear=wanted.linear, proof=False) if wanted.proof else wanted
        try:
            elaborate_types.check_sort(inner, wanted, node.body.span)
        except FAULTS as fault:
            cx.recover(fault)
    if any(True for _ in leaves(body)):
        return body  # it names a quantified variable, which substitution has to see
    if sorts.is_incomplete(sort_of(body)):
        return body  # as in `stadef same(a) = a`, where only each use shows the sorts
    if not isinstance(body, Lambda) and (taken := sort_of(body).parameters):
        # An alias of a function takes that function's arguments.
        arguments = tuple(Var("a", sort) for sort in taken)
        body = Lambda(arguments, (), apply(body, arguments))
    variables = body.variables if isinstance(body, Lambda) else ()
    inside = body.body if isinstance(body, Lambda) and variables else body
    if isinstance(inside, Lambda) and not variables:
        body = inside = inside.body
    const = Const(node.symbol.name, [v.sort for v in variables] or None, sort_of(inside), node.span)
    const.definition = body
    const.role = node.symbol.name if const.in_library and node.symbol.name == "INV" else ""
    uses = [substitute(inside, {v: Record(("",), [v])}).size - inside.size for v in variables]
    const.weights = [max(1, inside.size - sum(uses)), *[max(0, use) for use in uses]]
    return const


def assume(cx: Context, node: tree.Assume) -> None:
    found = elaborate_types.meanings(cx, node.name)
    arity = len(node.body.binders) if isinstance(node.body, tree.StaticLambda) else None
    abstract = [m for m in found if isinstance(m, Const) and m.abstract]
    const = next((c for c in abstract if arity in (None, len(c.parameters or ()))), None)
    name, span = node.name.name, node.name.span
    if const is None and ERROR in found:
        raise Abandoned
    if const is None and abstract:
        wanted = counted(len(abstract[0].parameters or ()), "parameter")
        fail("type-arity", span, f"{name} has {wanted}", "", declared_here(name, abstract[0].span))
    if const is None or const.in_library:
        fail("type-assume", span, f"{name} is not an abstract type of this program")
    if node.body is None:
        if const.representation is None:
            fail("type-assume", span, f"{name} has not been assumed yet")
    elif const.assumed_at:
        if const.definition or not _is_represented_so(cx, const, node.body):
            related = [Related(const.assumed_at, "first here")]
            fail("type-assume", span, f"{name} is assumed twice", "", related)
    elif const in cx.names.relied_on:
        related = [
            Related(cx.names.relied_on[const], f"this match takes {name} to be a type of its own")
        ]
        fail(
            "type-assume", span, f"{name} cannot be assumed after a match has used it", "", related
        )
    else:
        _represent(cx, const, node.body, span)
    cx.names.assume(const)


def _assumed_type(cx: Context, const: Const, node: tree.Static) -> tuple[list[Var], Term]:
    """What an `assume` says, under variables for the abstract type's parameters."""
    parameters = const.parameters or ()
    variables = [Var("a", sort) for sort in parameters]
    sort = (
        sorts.type_sort(linear=const.sort.linear, proof=False) if const.sort.proof else const.sort
    )
    if isinstance(node, tree.StaticLambda):
        elaborate_types.name_statics(cx, node.binders, variables)
        body = elaborate_types.static(cx, node.body, sort)
    elif parameters:
        function = elaborate_types.static(cx, node, sorts.arrow(tuple(parameters), sort))
        body = apply(function, tuple(variables))
    else:
        body = elaborate_types.static(cx, node, sort)
    if const.sort.proof and body is not ERROR and not sort_of(body).proof:
        # Such a value may have been erased, so the program must not take it for a real one.
        elaborate_types.check_sort(body, sorts.TYPE, node.span)
        body = cx.basic("_proof_of", body)
    return variables, body


def _is_represented_so(cx: Context, const: Const, node: tree.Static) -> bool:
    """Whether a later `assume` only repeats the first."""
    assert const.representation is not None
    variables, body = _assumed_type(cx, const, node)
    first = apply(const.representation, tuple(variables)) if variables else const.representation
    return holds(cx, [(body, first), (first, body)], node.span)


def _represent(cx: Context, const: Const, node: tree.Static, span: Span) -> None:
    variables, body = _assumed_type(cx, const, node)
    whole = Lambda(variables, (), body) if variables else body
    if any(True for _ in leaves(whole)):
        fail("type-assume", span, f"{const.name} cannot stand for a type that has free variables")
    if _reaches(body, const, set()):
        notes = ["help: a recursive type needs a datatype"]
        fail("type-cyclic", span, f"{const.name} is defined in terms of itself", notes=notes)
    for position, variable in enumerate(variables):
        if allows(const.variances[position], polarity(body, variable)):
            continue
        if const.variance_is_used:
            fail("type-assume", span, f"{show(body)} does not have the variance of {const.name}")
        const.variances[position] = ""
    const.representation, const.assumed_at = whole, span


def _reaches(term: Term, target: Const, seen: set[Const]) -> bool:
    if isinstance(term, App) and term.const not in seen:
        seen.add(term.const)
        inside = term.const.definition or term.const.representation
        if term.const is target or (inside and _reaches(inside, target, seen)):
            return True
    return any(_reaches(part, target, seen) for part in term.parts())


def data_types(cx: Context, node: tree.DataTypes) -> None:
    sort = sorts.type_sort(linear=node.linear, proof=node.proof)
    consts = [_const(cx, written.symbol, written.parameters, sort) for written in node.types]
    for const in consts:
        const.constructors = []
    for alias in node.definitions:
        definition(cx, alias)
    for const, written in zip(consts, node.types, strict=True):
        code = ir.DataType(const.name, in_library=const.in_library)
        with cx.proof_mode(node.proof):
            const.constructors = [
                _constructor(cx, c, const, code, *_own_parameters(cx, written.parameters))
                for c in written.constructors
            ]
    infer_variances(consts)


def _own_parameters(
    cx: Context, binders: Sequence[tree.Binder]
) -> tuple[list[Var | None], list[Term]]:
    """New variables for one constructor: what is an index of one may be hidden by another."""
    named, guards = elaborate_types.bind(cx, binders)
    known = [v if b.symbol else None for v, b in zip(named, binders, strict=True)]
    return known, [g for g in guards if all(leaf in known for leaf in leaves(g))]


def exception(cx: Context, node: tree.ExceptionDeclaration) -> Constructor:
    made = _constructor(cx, node.constructor, cx.basic("exn").const, cx.names.exceptions, (), ())
    for field, written in zip(made.fields, node.constructor.fields, strict=True):
        cx.channels.forbid(field, written.span, "exception")
    return made


def _constructor(
    cx: Context,
    node: tree.Constructor,
    datatype: Const,
    code: ir.DataType,
    parameters: Sequence[Var | None],
    implied: Sequence[Term],
) -> Constructor:
    arity = len(node.fields) - node.proofs
    made = Constructor(node.symbol, datatype, ir.Constructor(node.symbol.name, code, arity))
    made.code.in_library = node.span.source.in_library
    code.constructors.append(made.code)
    cx.names.define(node.symbol, made)
    hidden = cx.value(node.hides) if node.hides else None
    made.hides = hidden if isinstance(hidden, Constructor) else None
    named = [parameter for parameter in parameters if parameter]
    layers = [elaborate_types.bind(cx, q.binders, q.guards) for q in node.quantifiers]
    sort = sorts.VTYPE if datatype.sort.linear else sorts.TYPE
    made.fields = [elaborate_types.static(cx, field, sort) for field in node.fields]
    made.proofs = node.proofs
    wanted = datatype.parameters or ()
    if (len(node.indices) if node.indices else len(named)) != len(wanted):
        message = f"{made.name} must give {counted(len(wanted), 'argument')} to {datatype.name}"
        cx.error("type-arity", node.span, message)
        made.indices = [ERROR] * len(wanted)
        return made
    if node.indices:
        made.indices = [
            elaborate_types.static(cx, i, s) for i, s in zip(node.indices, wanted, strict=True)
        ]
    else:
        made.indices = named
    pieces = [*made.fields, *made.indices, *[guard for _, guards in layers for guard in guards]]
    if any(leaf.depth != BOUND for piece in pieces for leaf in leaves(piece)):
        # Its values could pass between two calls, in which that variable differs.
        if datatype.role == "exn":
            made.serial, made.code.arity = ir.Local("serial"), arity + 1
        else:
            message = f"{made.name} names a variable from outside; make it a parameter of the type"
            cx.error("unsupported-local-datatype", node.span, message)
    named = [v for v in named if v.sort.kind == "type" or any(mentions(p, v) for p in pieces)]
    implied = [guard for guard in implied if all(leaf in named for leaf in leaves(guard))]
    layers = [(named, implied), *layers] if named else layers
    made.variables = [variable for variables, _ in layers for variable in variables]
    made.quantifier_ends = list(accumulate(len(variables) for variables, _ in layers))
    made.guards = [guard for _, guards in layers for guard in guards]
    arrow = Arrow("plain", PURE, datatype.sort.proof, node.proofs)
    result = App(datatype, tuple(made.indices))
    made.type = Fun([Parameter(field) for field in made.fields], arrow, result)
    for variables, guards in reversed(layers):
        made.type = Forall(variables, guards, made.type)
    return made
