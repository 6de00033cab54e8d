"""The functions that a library offers to Python, each behind an entry that Python can call."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from datsc.check.boundary.descriptors import describe
from datsc.check.boundary.evaluable import Evaluability, Unevaluable
from datsc.check.boundary.foreign import report_unevaluable
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition
from datsc.check.terms.rewriting import under_binders, unfold
from datsc.check.terms.show import show
from datsc.check.terms.terms import (
    Constructor,
    Forall,
    Fun,
    Parameter,
    Record,
    Term,
    Var,
    tuple_type,
)
from datsc.core import ir, types
from datsc.core.analysis.exports import Export, Library
from datsc.core.traverse import definitions
from datsc.diagnostics.report import Diagnostic
from datsc.resolve import tree


def export_functions(cx: Context, source: tree.Program, program: ir.Program) -> Library:
    """For a program that has been checked. Reports the functions that Python could abuse."""
    found = {d.name: (d, names) for d, names in _functions(cx, source.files[-1].body)}
    chosen = [pair for pair in found.values() if _is_exported(cx, pair[0])]
    names = tuple(definition.name for definition, _ in chosen)
    functions = Record(names, [_as_called(definition.type) for definition, _ in chosen])
    plain = [variable for type in functions.fields for variable in _unfit_for_channels(cx, type)]
    descriptor = describe(cx, tuple_type([functions, _exceptions(cx)]), plain)
    evaluability = Evaluability(descriptor, foreign=False)
    exports, entries, bodies = [], [], definitions(program.statements)
    for (definition, parameters), type in zip(chosen, descriptor["root"][2][2:], strict=True):
        try:
            evaluability.function(type)
        except Unevaluable as fault:
            help = "pass the index as a value, or keep the function private in a local block"
            report_unevaluable(cx, fault, f"exporting {definition.name}", definition.span, help)
        entry = ir.Local(f"enter_{definition.name}")
        entries.append((entry, _entry(definition, len(parameters), bodies)))
        exports.append(Export(definition.name, parameters, entry, type, show(definition.type)))
    statements = [*program.statements, *[ir.Define([entry]) for entry in entries]]
    return Library(ir.Program(statements, None, program.path), exports, dict(descriptor))


def _functions(
    cx: Context, declarations: Sequence[tree.Declaration]
) -> Iterator[tuple[Definition, list[str]]]:
    """Those that a file defines at its top level, with the names of their parameters."""
    for node in declarations:
        bodies: Sequence[tuple[tree.Symbol, tree.Expression]] = ()
        if isinstance(node, tree.Group) and not node.is_file:
            yield from _functions(cx, node.body)
        elif isinstance(node, tree.Functions):
            bodies = node.functions
        elif isinstance(node, tree.Implement):
            bodies = [(node.target.symbol, node.body)]
        for symbol, body in bodies:
            definition = cx.names.values[symbol]
            if isinstance(definition, Definition) and isinstance(
                type := under_binders(definition.type), Fun
            ):
                patterns = body.parameters if isinstance(body, tree.Lambda) else ()
                names = [*map(_name_of, patterns)] or ["argument"] * len(type.parameters)
                yield definition, names[type.arrow.proofs :]


def _name_of(pattern: tree.Pattern) -> str:
    pattern = pattern.inner if isinstance(pattern, tree.TypedPattern) else pattern
    return pattern.symbol.name if isinstance(pattern, tree.Variable) else "argument"


def _is_exported(cx: Context, definition: Definition) -> bool:
    if definition.proof or definition.template is not None or definition.kind != "fun":
        return False
    if definition.in_library or definition.name.startswith("_"):
        return False
    function = under_binders(definition.type)
    assert isinstance(function, Fun)
    if any(parameter.mode == "&" for parameter in function.parameters):
        message = f"{definition.name} is not exported: Python has no variable to give for a &"
        cx.report.add(
            Diagnostic("unsupported-export", definition.span, message, severity="warning")
        )
        return False
    return True


def _as_called(type: Term) -> Term:
    """A parameter that is lent and never comes back is given away."""
    head = unfold(type)
    if isinstance(head, Forall):
        return Forall(head.variables, head.guards, _as_called(head.body))
    assert isinstance(head, Fun)
    parameters = [Parameter(p.type) if p.taken else p for p in head.parameters]
    return Fun(parameters, head.arrow, head.result, head.outputs, head.guards)


def _unfit_for_channels(cx: Context, type: Term) -> Iterator[Var]:
    """The type variables for which Python must not pass a channel, by the rules on channels."""
    channel = cx.basic("chneg", cx.basic("chnil"))
    while isinstance(type, Forall):
        for variable in type.variables:
            if variable.sort.kind == "type" and cx.channels.would_refuse(variable.origin, channel):
                yield variable
        type = type.body


def _exceptions(cx: Context) -> Record:
    """The types of the fields of the program's exceptions, by their names."""
    own = [
        entity
        for entity in cx.names.values.values()
        if isinstance(entity, Constructor)
        and entity.code.type is cx.names.exceptions
        and not entity.variables
    ]
    counts = Counter(constructor.name for constructor in cx.names.exceptions.constructors)
    own = [made for made in own if counts[made.name] == 1]
    fields = [tuple_type(made.fields[made.proofs :]) for made in own]
    return Record(tuple(made.name for made in own), fields)


def _entry(definition: Definition, count: int, bodies: Mapping[ir.Local, ir.Lambda]) -> ir.Lambda:
    """Tuples tell the optimiser that the arguments may be any value, and the result go anywhere."""
    packed, site = ir.Local("arguments"), ir.Site(definition.span)
    arguments: list[ir.Expression] = [ir.Field(ir.Get(packed), at) for at in range(count)]
    signature = body.type if (body := bodies.get(definition.local)) else None
    for at, parameter in enumerate((signature and signature.parameters) or ()):
        if not parameter.mode and parameter.before.linear:  # Python has given it up
            taking = types.Signature([types.Parameter("", types.UNKNOWN)], parameter.before)
            arguments[at] = ir.Primitive("prim#cast", [arguments[at]], site, taking)
    call = ir.Call(ir.Get(definition.local), arguments, site, signature)
    result = types.Type("tuple", None, [signature.result if signature else types.UNKNOWN])
    type = signature and types.Signature([types.Parameter("", types.UNKNOWN)], result)
    return ir.Lambda([packed], ir.Tuple([call]), definition.span, type=type)
