"""Externs that call Python: `= "py#math.sqrt"` and `= "pyasync#trio.sleep"`.

In `= "py#round(ndigits=)"`, the parentheses name the keywords for the last arguments.

A call is a primitive whose first two arguments are constants: the descriptor of its type, and the
folder of the source that declares it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from keyword import iskeyword
from pathlib import PurePath

from datsc.check.boundary.descriptors import MAPPINGS, TYPE_SORTS, Descriptor, Node, describe_later
from datsc.check.boundary.evaluable import Evaluability, Unevaluable
from datsc.check.state.context import Context, declared_here
from datsc.check.state.entities import Definition
from datsc.check.terms.rewriting import identical, substitute, under_binders, unfold
from datsc.check.terms.terms import ERROR, App, Forall, Fun, Parameter, Term, Var
from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_NO_VALUES = ("op", "opaque", "lambda")
_CARRY = "help: declare an abstype or an absvtype to carry a Python object"


def declare(cx: Context, node: tree.Extern, definition: Definition) -> None:
    assert node.external is not None
    definition.primitive, definition.implemented = node.external, node.span
    function, target = under_binders(definition.type), node.external.partition("#")[2]
    name, parenthesis, keywords = target.partition("(")
    if not all(map(_is_name, name.split("."))):
        notes = ["help: put the code in a Python module beside this file, and name its function"]
        message = f"{name!r} is not a dotted name, such as math.sqrt"
        cx.error("name-python", node.span, message, notes=notes)
    elif function is not ERROR and (node.kind != "fun" or not isinstance(function, Fun)):
        cx.error("unsupported-python-type", node.span, "only an extern fun can call Python")
    elif isinstance(function, Fun):
        if parenthesis and (fault := _keywords_fault(keywords, function)):
            notes = ['help: "py#round(ndigits=)" passes the last argument as ndigits']
            cx.error("name-python", node.span, fault, notes=notes)
        cx.channels.forbid(definition.type, definition.span, "python")
        if not all(map(_is_passable, function.parameters)):
            message = "Python gets a copy of each argument, so it cannot change one"
            cx.error("unsupported-python-type", definition.span, message, notes=[_CARRY])
        elif not cx.mode.in_library and not _is_generic(definition.type):
            describe_later(cx, definition.type, partial(_inspect, cx, definition, definition.span))


def call(
    cx: Context,
    definition: Definition,
    statics: Sequence[Term],
    arguments: Sequence[ir.Expression],
    site: ir.Site,
) -> ir.Expression:
    """Values are converted by the types that this call has chosen for the type variables."""
    chosen = zip(_variables(definition.type), statics, strict=False)
    types = {variable: term for variable, term in chosen if variable.sort.kind == "type"}
    generic = _is_generic(definition.type)
    inspect = partial(_inspect, cx, definition, site.span) if generic else None
    descriptor = describe_later(cx, _instance(definition.type, types), inspect)
    source = definition.span.source
    folder = ir.Constant(None if source.in_library else str(PurePath(source.path).parent))
    return ir.Primitive(definition.primitive, [descriptor, folder, *arguments], site)


def report_unevaluable(cx: Context, fault: Unevaluable, name: str, span: Span, help: str) -> None:
    what, why, *where = fault.args
    message = f"{name} needs {what}{''.join(where)} checked at run time, but {why}"
    cx.error("index-unevaluable", span, message, notes=[f"help: {help}"])


def _is_name(text: str) -> bool:
    return text.isascii() and text.isidentifier() and not iskeyword(text)


def _keywords_fault(text: str, function: Fun) -> str:
    """`text` is all that follows the opening parenthesis."""
    written = [part.strip() for part in text.removesuffix(")").split(",")]
    if not text.endswith(")") or not all(w.endswith("=") and _is_name(w[:-1]) for w in written):
        return f"({text} is not a list of keywords, such as (indent=, sort_keys=)"
    if len(set(written)) < len(written):
        return "a keyword is given twice"
    if len(written) > len(function.parameters) - function.arrow.proofs:
        return "there are more keywords than parameters"
    return ""


def _is_passable(parameter: Parameter) -> bool:
    """Only the indices of an abstract type may change while it is lent."""
    if parameter.mode == "&":
        return False
    if parameter.after is None or identical(parameter.type, parameter.after):
        return True
    before, after = under_binders(parameter.type), under_binders(parameter.after)
    if not isinstance(before, App) or not isinstance(after, App):
        return False
    return all(_is_object(type) for type in (before, after))


def _is_object(type: App) -> bool:
    const = type.const
    return const.abstract and const.sort.linear and not const.in_library and not const.assumed_at


def _is_generic(type: Term) -> bool:
    return any(variable.sort.kind == "type" for variable in _variables(type))


def _variables(type: Term) -> list[Var]:
    found: list[Var] = []
    while isinstance(type := unfold(type), Forall):
        found += type.variables
        type = type.body
    return found


def _instance(type: Term, types: Mapping[Var, Term]) -> Term:
    """Leaves the indices quantified, and a type variable that has no choice free."""
    head = unfold(type)
    if not isinstance(head, Forall):
        return substitute(head, types)
    indices = [variable for variable in head.variables if variable.sort.kind != "type"]
    return Forall(indices, head.guards, _instance(head.body, types))


def _inspect(cx: Context, definition: Definition, span: Span, descriptor: Descriptor) -> None:
    function = descriptor["root"]
    while function[0] == "forall":
        function = function[-1]
    related = [] if span == definition.span else declared_here(definition.name, definition.span)
    (_, *modes), parts = function[1], function[2:]
    given = [part for mode, part in zip(modes, parts, strict=False) if mode != "proof"]
    outcome = parts[-1][-1] if parts[-1][0] == "exists" else parts[-1]
    for types, incoming in (([*given, parts[-1]], False), ([outcome[2]], True)):
        for term in converted(descriptor, types):
            if is_unknown(descriptor, term):
                fault = f"so the type {descriptor['names'][term[1]]} must be known where it is used"
            elif what := formless(descriptor, term, incoming=incoming):
                fault = f"which has no form for {what}"
            else:
                continue
            message = f"{definition.name} calls Python, {fault}"
            cx.error("unsupported-python-type", span, message, "", related, [_CARRY])
            return
    try:
        Evaluability(descriptor, foreign=True).function(descriptor["root"])
    except Unevaluable as unevaluable:
        help = "declare a weaker result, and test it in ATS"
        report_unevaluable(cx, unevaluable, definition.name, span, help)


def converted(descriptor: Descriptor, types: Sequence[Node]) -> list[Node]:
    """The types of all the values that converting these may come to."""
    pending, found, seen = list(types), [], set()
    while pending:
        found.append(term := pending.pop())
        made = descriptor["definitions"][term[1]] if term[0] in ("data", "abstract") else None
        if term[0] in ("tuple", "record") or (made and made["form"] in MAPPINGS):
            pending += term[2:]
        elif term[0] in ("exists", "proved"):
            pending.append(term[-1])
        elif made and made["cases"]:
            pending += [p for p in term[2:] if isinstance(p, list) and p[0] not in _NO_VALUES]
            for case in () if term[1] in seen else made["cases"]:
                pending += case["fields"]
            seen.add(term[1])
    return found


def is_unknown(descriptor: Descriptor, term: Node) -> bool:
    kind, head = term[:2]
    return kind == "var" and head in descriptor["free"] and descriptor["sorts"][head] in TYPE_SORTS


def formless(descriptor: Descriptor, term: Node, *, incoming: bool) -> str:
    """What the type is, if its values cannot be converted. Its parts are not looked at."""
    kind, head = term[:2]
    if kind in ("data", "abstract"):
        made = descriptor["definitions"][head]
        hidden = made["kind"] == "data" or not made["cases"]
        if made["library"] and hidden and not made["form"]:
            return str(made["name"])
        if made["form"] in MAPPINGS:
            key = key_kind(descriptor, term[2])
            if not key:
                return f"a {made['name']} whose keys are not scalars, constants or tuples of those"
            if incoming and made["form"] == "map" and key not in made["ordered_keys"]:
                return "a map that has to be built in an order of the program's own"
    if kind in ("lambda", "apply"):
        return "a function of types"
    if kind in ("function", "forall", "opaque", "chpos", "chneg", "chrole", "service"):
        return str(head) if kind == "opaque" else f"a {kind}"
    return ""


def key_kind(descriptor: Descriptor, term: Node) -> str:
    """The kind of a scalar, "enumeration" or "tuple". Empty if no dict can have such keys."""
    kind, head, *parts = term
    made = descriptor["definitions"][head] if kind in ("data", "abstract") else None
    if kind in ("exists", "proved"):
        return key_kind(descriptor, parts[-1])
    if kind == "tuple":
        return "tuple" if parts and all(key_kind(descriptor, part) for part in parts) else ""
    if made and kind == "abstract":
        return key_kind(descriptor, made["cases"][0]["fields"][0]) if made["cases"] else ""
    if made:
        return "enumeration" if made["layout"] == "index" and not made["library"] else ""
    return str(kind) if kind in ("int", "uint", "bool", "char", "string", "bytes") else ""
