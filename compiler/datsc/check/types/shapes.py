"""The shape that a type's values have in Python."""

from __future__ import annotations

from functools import partial

from datsc.check.terms.rewriting import apply, shallow
from datsc.check.terms.terms import App, Binding, Const, Fun, Record, Term, Unfolded, Uninit
from datsc.check.types.approximate import plain
from datsc.core.shapes import ANY, NONE, LateShape, Shape

_DEEPEST = 4
_LARGEST = 40  # fields
_OF_LIBRARY = {
    role: shape
    for roles, shape in {
        "g0int g0uint": Shape("int"),
        "g0float": Shape("float"),
        "bool0": Shape("bool"),
        "char0 string0 Strptr1 strnptr": Shape("str"),
        "bytes1": Shape("bytes"),
        "exn": Shape("exception"),
        "lazy_vt": Shape("function"),
    }.items()
    for role in roles.split()
}
_LISTS = ("array", "arrayptr", "arrayref", "arrszref", "array0", "ref")
_SIDES = {"chpos": Shape("end"), "chneg": Shape("end"), "service": Shape("service")}
_SIDES["chrole"] = Shape("node")


def late_shape(type: Term) -> LateShape:
    return partial(_shape, type, _DEEPEST)


def _shape(type: Term, depth: int) -> Shape:
    head = shallow(type)
    if isinstance(head, Binding):
        return _shape(head.body, depth)
    if isinstance(head, (Uninit, Unfolded)):
        return _shape(head.type if isinstance(head, Uninit) else head.folded, depth)
    if isinstance(head, Fun):
        return ANY if head.arrow.proof else Shape("function")
    if isinstance(head, App):
        return _applied(head, depth)
    if not isinstance(head, Record):
        return ANY
    fields = head.fields[head.proofs :]
    if not fields or head.is_bare:
        return _shape(fields[0], depth) if fields else NONE
    if not depth or len(fields) > _LARGEST:
        return ANY
    return Shape("tuple", tuple(_shape(field, depth - 1) for field in fields), "", head.names)


def _applied(type: App, depth: int) -> Shape:
    const = type.const
    if const.sort.proof:
        return ANY
    if const.role in _OF_LIBRARY:
        return _OF_LIBRARY[const.role]
    if const.role in _LISTS:
        return Shape("list", (_shape(type.arguments[0], depth - 1) if depth else ANY,))
    if const.role in _SIDES:
        heads = [each.const for each in map(shallow, type.arguments) if isinstance(each, App)]
        names = [head.name for head in heads if not head.in_library]
        return _SIDES[const.role]._replace(name=" ".join([const.role, *names]))
    if meaning := const.definition or const.representation:
        depth -= const.abstract  # it may contain itself
        if depth < 0:
            return ANY
        shape = _shape(apply(meaning, type.arguments) if type.arguments else meaning, depth)
        is_hidden = const.in_library and not const.abstract
        return shape if is_hidden or shape == NONE else shape._replace(name=const.name)
    if scalar := plain(type):
        return _OF_LIBRARY[scalar.const.role]
    return _of_datatype(const)._replace(name=const.name)


def _of_datatype(const: Const) -> Shape:
    cases = [made.code for made in const.constructors or ()]
    if not cases or any(case.mutable for case in cases):  # some of its nodes are lists
        return ANY
    layout = cases[0].type.layout
    if layout == "index":
        return Shape("int")
    return Shape("nullable" if layout == "nullable" and len(cases) > 1 else "node")
