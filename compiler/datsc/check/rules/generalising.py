"""A `lam` that takes statics alone. Its body is computed once, for all of them."""

from __future__ import annotations

from datsc.check.linear.closures import Closure
from datsc.check.linear.goals import unpacked_hint
from datsc.check.rules import expressions
from datsc.check.state.context import Context, fail
from datsc.check.state.entities import Definition, Frame, Typed
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import without_statics
from datsc.check.terms.rewriting import quantified, unknowns
from datsc.check.terms.terms import PURE, Constructor, Forall, Term
from datsc.check.types import elaborate_types
from datsc.check.types.signatures import assume_quantifiers
from datsc.check.types.unknowns import restrict
from datsc.resolve import tree


def generalised(cx: Context, node: tree.Generalised, hint: Term | None) -> Typed:
    if not cx.mode.proof and not _is_value(cx, node.body):
        notes = [
            "it would run only once, where no guard is proved, and serve every type",
            "help: add a list of parameters, if only ()",
        ]
        message = "the body of a lam that takes only statics must be a value"
        fail("type-not-value", node.body.span, message, notes=notes)
    expected, closure = unpacked_hint(cx, hint), Closure(cx, Frame("this lam", PURE))
    binders = [binder for quantifier in node.quantifiers for binder in quantifier.binders]
    stands_alone = node.result and all(binder.sort for binder in binders)
    with closure.body():
        if isinstance(expected, Forall) and not stands_alone:
            wanted = assume_quantifiers(cx, expected, node.quantifiers)
            body = node.body
            if node.result:
                body = tree.Annotated(body.span, body, node.result)
            typed = Typed(expressions.check(cx, body, wanted, _reason(node)), expected)
        elif all(binder.sort for binder in binders):
            typed = _by_own_quantifiers(cx, node, closure)
        else:
            fail("type-arity", node.span, "there are no statics to name here")
        closure.close(node.span)
    return typed


def _reason(node: tree.Generalised) -> Reason:
    return Reason(node.span, "the result")


def _by_own_quantifiers(cx: Context, node: tree.Generalised, closure: Closure) -> Typed:
    depth = cx.facts.depth
    layers = [elaborate_types.bind(cx, q.binders, q.guards, depth) for q in node.quantifiers]
    for _, guards in layers:
        for guard in guards:
            cx.facts.solver.assume(guard)
    if node.result:
        type = elaborate_types.type_of(cx, node.result)
        code = expressions.check(cx, node.body, type, _reason(node))
    else:
        typed, kept = expressions.infer(cx, node.body), [v for own, _ in layers for v in own]
        code, type = typed.code, closure.generalised(typed.type, node.body.span, kept)
    for variables, guards in reversed(layers):
        for meta in unknowns(type) if variables else ():
            restrict(meta, variables[0].newest - 1)
        type = quantified(Forall, variables, guards, type)
    return Typed(code, type)


def _is_value(cx: Context, node: tree.Expression) -> bool:
    """Whether evaluating it runs none of the program's code, and makes no `ref`."""
    node = without_statics(node)
    if isinstance(node, tree.Name):
        entity = cx.value(node.symbol)
        return not isinstance(entity, Definition) or entity.is_function or entity.template is None
    if isinstance(node, tree.Annotated):
        return _is_value(cx, node.value)
    if isinstance(node, tree.Record):
        return all(_is_value(cx, field) for _, field in node.fields)
    if isinstance(node, tree.Call):
        head = without_statics(node.function)
        builds = isinstance(head, tree.Name) and isinstance(cx.value(head.symbol), Constructor)
        return builds and all(_is_value(cx, argument) for argument in node.arguments)
    return isinstance(node, (tree.Lambda, tree.Generalised, tree.Constant, tree.Invalid))
