"""Flat arrays. Their forms stand for the library's `array`, and for calls that make one."""

from __future__ import annotations

from datsc.resolve import expressions, statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, fault
from datsc.syntax import surface as s


def _size(term: s.FlatArray) -> s.Term:
    if len(term.sizes) > 1:
        message = "a flat array with several dimensions is not supported"
        raise fault("unsupported-array", term, message, "help: use a matrixref or a matrixptr")
    return term.sizes[0]


def static(cx: Context, term: s.FlatArray) -> t.Static:
    head = t.StaticName(term.span, "array", cx.library.statics("array"))
    arguments = [statics.static(cx, each) for each in (term.element, _size(term))]
    return t.StaticApply(term.span, head, arguments)


def _maker(cx: Context, term: s.FlatArray, *names: str) -> t.Expression:
    """As an overload, a private function has a name that diagnostics can show."""
    return t.Overloaded(term.span, "this flat array", [(cx.library.value(n), 0) for n in names])


def value(cx: Context, term: s.FlatArray) -> t.Expression:
    element = statics.static(cx, term.element)
    sizes = [expressions.expression(cx, _size(term))] if term.sizes else []
    items = [expressions.expression(cx, item) for item in term.items]
    listed = t.Collection(term.span, "arrpsz", element, items)
    if not sizes:
        return t.Call(term.span, _maker(cx, term, "_flat_listed"), [listed])
    maker = ("_flat_blank", "_flat_filled", "_flat_cycled")[min(len(items), 2)]
    function = t.TemplateArguments(term.span, _maker(cx, term, maker), [element])
    size = t.Call(sizes[0].span, _maker(cx, term, "_flat_signed", "_flat_unsigned"), sizes)
    return t.Call(term.span, function, [size, *([listed] if len(items) > 1 else items)])
