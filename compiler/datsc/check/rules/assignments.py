"""`var`, `:=` and `:=:`. A part of a reference or of an array is changed in a copy."""

from __future__ import annotations

from dataclasses import replace

from datsc.check.linear import places, variables
from datsc.check.rules import calls, expressions
from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Typed
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import without_fields, without_statics
from datsc.check.terms.rewriting import shallow, under_binders, unfold
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import ERROR, VOID, App, Fun, Int, Meta, Term, Uninit
from datsc.check.types.approximate import fits, plain
from datsc.check.types.effects import perform
from datsc.check.types.elaborate_types import type_of
from datsc.check.types.erasure import scalar_hint
from datsc.check.types.shapes import late_shape
from datsc.check.types.subtyping import coerce
from datsc.core import build, ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def variable(cx: Context, node: tree.MutableVariable) -> list[ir.Statement]:
    declared = type_of(cx, node.type) if node.type else None
    typed = Typed(build.NOTHING, _missing(declared or Meta("a", VTYPE, cx.facts.depth)))
    if node.value:
        with cx.below_top_level():
            typed = expressions.infer(cx, node.value, declared)
        # The variable keeps the exact type of its value. The annotation is what a loop restores.
        if declared and not (isinstance(unfold(declared), Uninit) and fits(typed.type, declared)):
            errors = cx.report.errors
            coerce(cx, typed.type, declared, Reason(node.value.span, node.symbol.name))
            if not fits(typed.type, declared):
                typed = Typed(typed.code, ERROR if cx.report.errors > errors else declared)
    elif declared:
        typed = _blank_array(declared, node.span) or typed
    made = variables.declare(cx, node.symbol, node.symbol.span, "var", typed.type)
    made.declared = declared
    made.local.storage = "mutable"
    made.local.shape = late_shape(declared or typed.type)
    made.local.hint = scalar_hint(typed.type) if node.value and plain(typed.type) else ""
    return [build.bound(made.local, typed.code, node.span)]


def _blank_array(type: Term, span: Span) -> Typed | None:
    """`var xs: @[a][3]` makes the array at once, with its three items uninitialised."""
    head = unfold(type)
    if not isinstance(head, App) or head.const.role != "array":
        return None
    item, size = head.arguments[0], shallow(head.arguments[1])
    if not isinstance(size, Int) or size.value < 0:
        return None
    operands = [ir.Constant(size.value), build.NOTHING]
    code = ir.Primitive("rt#arrays.filled", operands, ir.Site(span))
    return Typed(code, App(head.const, (_missing(item), size)))


def _missing(type: Term) -> Term:
    return type if isinstance(unfold(type), Uninit) else Uninit(type)


def assign(cx: Context, node: tree.Assign) -> Typed:
    target, span = node.target, node.span
    if node.swap:
        return expressions.infer(cx, _swap(node))
    if place := places.place_of(cx, target):
        if cx.mode.proof and _gives_back(cx, place, node.value):
            return Typed(build.NOTHING, VOID)
        value = expressions.infer(cx, node.value, places.expected_at(place))
        if not cx.mode.proof:
            perform(cx, frozenset({"wrt"}), span, "an assignment")
        return Typed(places.assign(cx, place, value, span), VOID)
    if isinstance(target, tree.Dereference):
        setter = tree.Name(span, cx.library.index.value("ref_set_elt"))
        return calls.named_call(cx, setter, [target.target, node.value], span)
    if isinstance(target, tree.Subscript):
        arguments = [target.target, *target.indices, node.value]
        return calls.named_call(cx, target.overloads, arguments, span)
    if _is_remote(target):
        copy = _Copy()
        named = copy.named(node.value)
        return expressions.infer(cx, copy.around(tree.Assign(span, copy.of(target), named)))
    if not (isinstance(target, tree.Select) and target.overloads and target.overloads.candidates):
        if expressions.infer(cx, target).type is ERROR:
            raise Abandoned
        notes = ["help: := changes a var, !r for a ref, a[i] for an array, or a field of one"]
        fail("type-not-assignable", target.span, "this cannot be assigned to", notes=notes)
    return calls.named_call(cx, target.overloads, [target.target, node.value], span)


def _gives_back(cx: Context, place: places.Place, value: tree.Expression) -> bool:
    """After `val ys = xs` of a borrowed `xs`, ATS2 ends the new name with `prval () = xs := ys`."""
    source = places.place_of(cx, value)
    if source is None or source.path or place.path:
        return False
    if source.variable.role != "alias" or source.variable.lender is not place.variable:
        return False
    places.look(cx, source)
    variables.end_alias(cx, source.variable, value.span)
    return True


def _is_remote(node: tree.Expression) -> bool:
    return type(without_fields(node)) in (tree.Dereference, tree.Subscript)


def with_cells(cx: Context, node: tree.Call) -> tree.Expression | None:
    """Rewrites a call that passes `!r` or `a[i]` by reference, to pass a copy and store it back."""
    function = without_statics(node.function)
    if not isinstance(function, tree.Name) or not any(map(_is_remote, node.arguments)):
        return None
    type = under_binders(cx.value(function.symbol).type)
    if not isinstance(type, Fun) or len(type.parameters) != len(node.arguments):
        return None
    copy = _Copy()
    arguments = [
        copy.of(argument) if parameter.mode == "&" and _is_remote(argument) else argument
        for argument, parameter in zip(node.arguments, type.parameters, strict=True)
    ]
    return copy.around(replace(node, arguments=arguments)) if copy.after else None


def _swap(node: tree.Assign) -> tree.Expression:
    copy = _Copy()
    left, right = (
        copy.of(side) if _is_remote(side) else side for side in (node.target, node.value)
    )
    first, second = copy.named(left), copy.named(right)
    copy.before.append(_statement(tree.Assign(node.span, left, second)))
    return copy.around(tree.Assign(node.span, right, first))


def _statement(node: tree.Expression) -> tree.Values:
    return tree.Values(node.span, "", False, [(tree.RecordPattern(node.span, (), 0), node)])


class _Copy:
    """Declarations that copy values into variables, and those that copy them back."""

    def __init__(self) -> None:
        self.before: list[tree.Declaration] = []
        self.after: list[tree.Declaration] = []

    def named(self, node: tree.Expression) -> tree.Name:
        symbol = tree.Symbol("value", node.span)
        binding = (tree.Variable(node.span, symbol), node)
        self.before.append(tree.Values(node.span, "", False, [binding]))
        return tree.Name(node.span, symbol)

    def _stable(self, node: tree.Expression) -> tree.Expression:
        return node if isinstance(node, tree.Name) else self.named(node)

    def of(self, node: tree.Expression) -> tree.Expression:
        """A variable that holds a copy of `!r` or `a[i]`, or a field of that variable."""
        if isinstance(node, tree.Select):
            return replace(node, target=self.of(node.target))
        assert isinstance(node, (tree.Dereference, tree.Subscript))
        remote = replace(node, target=self._stable(node.target))
        if isinstance(remote, tree.Subscript):
            remote.indices = [self.named(index) for index in remote.indices]
        name = tree.Name(node.span, tree.Symbol("element", node.span))
        self.before.append(tree.MutableVariable(node.span, name.symbol, None, remote))
        self.after.append(_statement(tree.Assign(node.span, remote, name)))
        return name

    def around(self, node: tree.Expression) -> tree.Block:
        result = self.named(node)
        return tree.Block(node.span, [*self.before, *self.after], result)
