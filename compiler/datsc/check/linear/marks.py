"""Tells the IR what erased code has done to linear variables. `core.ir` describes the marks."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.linear import places, variables
from datsc.check.linear.places import Place
from datsc.check.state.context import Context
from datsc.check.state.entities import Variable
from datsc.check.terms.rewriting import mentions
from datsc.check.terms.terms import Arrow, Fun, Parameter, Term, Var
from datsc.check.types.shapes import late_shape
from datsc.core import build, ir
from datsc.diagnostics.source import Span


def pending(cx: Context, span: Span) -> list[ir.Statement]:
    """The marks for what proofs have changed since the last code that runs."""
    frame = cx.mode.frame
    if cx.mode.proof or not (frame.retyped or frame.freed):
        return []
    changed = [each for each in frame.retyped if not variables.is_expired(each)]
    marks = [retyping(cx, places.peek(Place(each, span)), each.type, span) for each in changed]
    frame.retyped, frame.freed, freed = {}, [], frame.freed
    return [*marks, *freed]


def retyping(cx: Context, place: ir.Expression, type: Term, span: Span) -> ir.Statement:
    mark = ir.Primitive("prim#retype", [place], ir.Site(span))
    cx.annotations.retyping(mark, Fun((), Arrow(), type))
    return build.effect(mark, span)


def release(ended: Sequence[ir.Expression], heirs: Sequence[ir.Local], span: Span) -> ir.Statement:
    for heir in heirs:
        heir.role = "heir"
    operands = [*map(build.moved, ended), *map(ir.Get, heirs)]
    return build.effect(ir.Primitive("prim#release", operands, ir.Site(span)), span)


def refined(cx: Context, known: Sequence[Var], span: Span) -> list[ir.Statement]:
    """A pattern has shown what these variables are, which changes the types that name them."""
    frame = cx.mode.frame
    given = [each for each in known if each.sort.linear or each not in cx.annotations.outputs]
    frame.refines = min([frame.refines, *[variable.newest for variable in given]])
    changed: list[Variable] = [
        variable
        for variable in frame.linear
        if not variable.proof and any(mentions(variable.type, each) for each in known)
    ]
    if cx.mode.proof:
        frame.retyped.update(dict.fromkeys(changed))
        return []
    return [retyping(cx, places.peek(Place(each, span)), each.type, span) for each in changed]


def forwarding(cx: Context, parameters: Sequence[Parameter], name: str = "x") -> list[ir.Local]:
    """The parameters of a function that only passes them on."""
    made = []
    for parameter in parameters:
        owns = not parameter.mode or parameter.taken
        made.append(cx.annotations.temporary(name, parameter.type, owns=owns))
        made[-1].shape = late_shape(parameter.type)
        if parameter.mode == "&":
            made[-1].storage = "cell"
            cx.annotations.local(made[-1], parameter.final, owns=False, first=parameter.type)
    return made
