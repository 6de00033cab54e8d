"""`json_encode` and `json_decode`: templates whose body the compiler writes for each type.

The body is a call to Python, as in `foreign`, whose descriptor is that of the value's type.
"""

from __future__ import annotations

from functools import partial

from datsc.check.boundary import foreign
from datsc.check.boundary.descriptors import MAPPINGS, TYPE_SORTS, Descriptor, Node, describe_later
from datsc.check.boundary.evaluable import Evaluability, Unevaluable
from datsc.check.linear import marks
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition
from datsc.check.state.templates import Implementation
from datsc.check.terms.rewriting import under_binders
from datsc.check.terms.show import show
from datsc.check.terms.terms import ERROR, Arrow, Forall, Fun, Parameter, Term
from datsc.core import ir
from datsc.core.traverse import pass_on
from datsc.diagnostics.source import Span

_CARRIED = "help: JSON carries numbers, strings, lists, options, records, datatypes and tables"


def implementation(cx: Context, template: Definition, type: Term, span: Span) -> Implementation:
    """For one type. `span` is the program's own use, which may lead here through templates."""
    assert isinstance(template.type, Forall)
    function = under_binders(template.type)
    assert isinstance(function, Fun)
    descriptor = describe_later(cx, type, partial(_inspect, cx, template.name, type, span))
    parameters = marks.forwarding(cx, function.parameters)
    arguments = [descriptor, ir.Constant(None), *map(pass_on, parameters)]
    call = ir.Primitive(f"py#:{template.name}", arguments, ir.Site(template.span))
    code = ir.Lambda(parameters, call, template.span)
    described = [Parameter(ERROR), Parameter(ERROR), *function.parameters]
    cx.annotations.signature(call, Fun(described, Arrow(), function.result))
    cx.annotations.signature(code, function)
    made = Implementation(template, (), [type], template.span, lambda: code, None, None)
    made.code = code
    return made


def obstacle(descriptor: Descriptor, type: Node, *, incoming: bool) -> str:
    """Completes "JSON has no form for", or is empty if it has one for the type."""
    for term in foreign.converted(descriptor, [type]):
        kind, head = term[:2]
        made = descriptor["definitions"][head] if kind in ("data", "abstract") else None
        if made and made["form"] == "object":
            return f"{made['name']}, which is abstract"
        if made and made["form"] in MAPPINGS:
            key = foreign.key_kind(descriptor, term[2])
            if key not in ("string", "char", "int", "uint", "enumeration"):
                return f"a {made['name']} whose keys are not strings, integers or constants"
        if kind == "exists" and any(descriptor["sorts"][n] in TYPE_SORTS for n in head):
            return "a value of a hidden type"
        if what := foreign.formless(descriptor, term, incoming=incoming):
            return what
        for case in made["cases"] if made and made["kind"] == "data" else ():
            for number in case["variables"]:
                if descriptor["sorts"][number] in TYPE_SORTS and not _shows(
                    case["indices"], number
                ):
                    return f"{case['name']}, which hides the type {descriptor['names'][number]}"
    return ""


def _shows(terms: list[Node], variable: int) -> bool:
    inner = (term for term in terms if isinstance(term, list))
    return any(term == ["var", variable] or _shows(term[2:], variable) for term in inner)


def _inspect(cx: Context, name: str, type: Term, span: Span, descriptor: Descriptor) -> None:
    root, incoming = descriptor["root"], name == "json_decode"
    label = f"the type is {show(type)}"
    if any(foreign.is_unknown(descriptor, t) for t in foreign.converted(descriptor, [root])):
        notes = [
            f"help: write {name}<T>(...), and make a generic function a template: fun{{a: t0p}} f"
        ]
        cx.error("unsupported-json-type", span, f"{name} needs to know its type", label, (), notes)
    elif what := obstacle(descriptor, root, incoming=incoming):
        cx.error(
            "unsupported-json-type", span, f"JSON has no form for {what}", label, (), [_CARRIED]
        )
    elif incoming:
        reading = ["function", ["plain"], ["tuple", None, root]]
        try:
            Evaluability(descriptor, foreign=True).function(reading)
        except Unevaluable as fault:
            help = "decode a weaker type, and test the value in ATS"
            foreign.report_unevaluable(cx, fault, name, span, help)
