"""`$delay`, `$ldelay`, and `!`, which forces them or reads a reference."""

from __future__ import annotations

from datsc.check.linear import closures
from datsc.check.linear.goals import Goal, unpacked_hint
from datsc.check.linear.joins import Fork
from datsc.check.rules import calls, expressions
from datsc.check.state.containment import LAZY_VALUES
from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Frame, Typed
from datsc.check.state.reasons import Reason
from datsc.check.terms.rewriting import unfold, unknowns
from datsc.check.terms.show import show
from datsc.check.terms.sorts import TYPE, VTYPE
from datsc.check.terms.terms import ALL_EFFECTS, ERROR, NEVER, VOID, App, Arrow, Fun, Term, Var
from datsc.check.types.erasure import ANY_LINEAR, as_closure
from datsc.check.types.subtyping import coerce
from datsc.check.types.unknowns import opened
from datsc.core import ir
from datsc.resolve import tree


def delay(cx: Context, node: tree.Delay, hint: Term | None) -> Typed:
    role, keyword = ("lazy_vt", "$ldelay") if node.linear else ("lazy", "$delay")
    if cx.mode.proof:
        fail("type-proof", node.span, f"{keyword} cannot be part of a proof")
    wanted = unpacked_hint(cx, hint)
    inner = wanted.arguments[0] if isinstance(wanted, App) and wanted.const.role == role else None
    goal = Goal(inner, Reason(node.span, keyword) if inner and not unknowns(inner) else None)
    closure = closures.Closure(cx, Frame(keyword, ALL_EFFECTS))
    if node.linear:
        closure.capture(node, LAZY_VALUES)
    forced = [ir.Local("forced")] * node.linear
    with closure.body():
        if node.linear:
            fork = Fork(cx)
            typed = expressions.elaborate(cx, node.body, goal)
            fork.leave(node.body.span, typed.type)
            release = node.release or tree.Record(node.span._replace(start=node.span.end - 1), ())
            freeing = expressions.check(cx, release, VOID, Reason(node.span, "the release"))
            fork.leave(release.span, NEVER)
            typed = Typed(ir.If(ir.Get(forced[0]), typed.code, freeing), fork.join(node.span))
        else:
            typed = expressions.elaborate(cx, node.body, goal)
        code, type = typed.code, closure.generalised(typed.type, node.body.span)
        signature = as_closure(ANY_LINEAR) if node.linear else Fun((), Arrow(), type)
        function = closure.finish(forced, code, node.span, signature)
    element = cx.unknown(Var("a lazy value", VTYPE if node.linear else TYPE), node.span)
    coerce(cx, type, element, Reason(node.span, keyword))
    code = function if node.linear else ir.Primitive("prim#delay", [function], ir.Site(node.span))
    return Typed(code, cx.basic(role, element))


def dereference(cx: Context, node: tree.Dereference, hint: Term | None) -> Typed:
    target = expressions.infer(cx, node.target)
    head = unfold(target.type)
    if head is ERROR:
        raise Abandoned
    if not isinstance(head, App) or head.const.role not in ("ref", "lazy", "lazy_vt"):
        notes = ["help: negation is ~ or not"] if show(head).startswith("bool") else []
        message = f"! needs a ref or a lazy value, but this is {show(target.type)}"
        fail("type-mismatch", node.span, message, notes=notes)
    if head.const.role == "ref":
        getter = tree.Name(node.span, cx.library.index.value("ref_get_elt"))
        return calls.named_call(cx, getter, [node.target], node.span, hint, target)
    if cx.mode.proof:
        fail("type-proof", node.span, "a proof cannot force a lazy value, which may never come")
    site = ir.Site(node.span)
    if head.const.role == "lazy":
        code: ir.Expression = ir.Primitive("prim#force", [target.code], site)
    else:
        code = ir.Call(target.code, [ir.Constant(True)], site)
        cx.annotations.signature(code, as_closure(head.arguments[0]))
    return Typed(code, opened(cx, head.arguments[0]))
