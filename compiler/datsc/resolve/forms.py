"""Resolves the built-in forms: `println!` and its kin, and the words that start with `$`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from datsc.diagnostics.source import Span
from datsc.resolve import expressions, statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, arguments_of, fault, text_of
from datsc.syntax import surface as s

_PRINTERS = {
    f"{function}{suffix}!": (function, bool(suffix))
    for function in ("print", "prerr", "fprint", "gprint")
    for suffix in ("", "ln")
}
_APPLIED = frozenset({*_PRINTERS, "fold@", "free@"})


def step(value: t.Expression) -> t.Values:
    """`val () = value`"""
    return t.Values(value.span, "", False, [(t.RecordPattern(value.span, (), 0), value)])


def static_arguments(cx: Context, brackets: s.Brackets) -> list[t.Static]:
    match brackets.groups:
        case []:
            return []
        case [(terms, None)]:
            return [statics.static(cx, term) for term in terms]
    raise fault("syntax-unexpected", brackets, "expected static arguments, as in `{int, n + 1}`")


def alone(cx: Context, name: s.Term) -> t.Expression | None:
    """The form that a word is by itself."""
    site = cx.sites[0] if cx.sites else name.span
    match text_of(name):
        case "_":
            return t.Wildcard(name.span)
        case "$break":
            return t.Jump(name.span, "break")
        case "$continue":
            return t.Jump(name.span, "continue")
        case "$myfilename":
            return t.Constant(name.span, "string", site.source.path)
        case "$mylocation":
            return t.Constant(name.span, "string", _location(site))
        case text if text in _APPLIED:
            hint = "help: if they are there, a `;` or a `val () =` is missing before it"
            raise fault("syntax-unexpected", name, f"expected arguments after `{text}`", hint)
    return None


def _location(span: Span) -> str:
    """A place, in the words of ATS2."""

    def point(offset: int) -> str:
        line, column = span.source.position(offset)
        return f"{offset + 1}(line={line}, offs={column})"

    return f"{span.source.path}: {point(span.start)} -- {point(span.end)}"


def applied(cx: Context, term: s.Apply) -> t.Expression | None:
    """The form that an application is, if its head is one."""
    if type(term.head) is s.Word and term.head.text not in _APPLIED:
        return None
    head: s.Term = term
    groups: list[s.Term] = []
    while isinstance(head, s.Apply):
        # The static arguments of `fold@` and `free@` are always inferred.
        groups += [] if isinstance(head.argument, s.Brackets) else [head.argument]
        head = head.head
    name = text_of(head)
    if name not in _APPLIED or not groups or (name not in _PRINTERS and len(groups) > 1):
        return None
    if name not in _PRINTERS:
        return t.Refold(term.span, expressions.expression(cx, groups[0]), name == "free@")
    written = [item for group in reversed(groups) for item in arguments_of(group)[0]]
    items = [expressions.expression(cx, item) for item in written]
    return _printing(cx, term, items, *_PRINTERS[name])


def collection(cx: Context, term: s.Collection) -> t.Expression:
    keyword = term.keyword.text
    kind: Literal["list", "list_vt", "arrpsz"] = "list_vt" if keyword.endswith("_vt") else "list"
    element = statics.static(cx, term.element) if term.element else None
    items = [expressions.expression(cx, item) for item in term.items]
    return t.Collection(term.span, "arrpsz" if "arr" in keyword else kind, element, items)


def _printing(
    cx: Context, term: s.Apply, items: Sequence[t.Expression], function: str, ends_line: bool
) -> t.Expression:
    steps: list[t.Declaration] = []
    file: t.Symbol | None = None
    if function == "fprint":
        if not items:
            raise fault("syntax-unexpected", term, "expected a file as the first argument")
        first, *items = items
        if isinstance(first, t.Name):
            file = first.symbol
        else:
            file = t.Symbol("out", first.span)
            steps.append(t.Values(first.span, "", False, [(t.Variable(first.span, file), first)]))

    def call(name: str, span: Span, *arguments: t.Expression) -> t.Values:
        known = len(cx.references)
        callee = expressions.expression(cx, s.Word(term.head.span, name))
        del cx.references[known:]
        files = [t.Name(term.head.span, file)] if file else []
        return step(t.Call(span, callee, [*files, *arguments]))

    steps += [call(function, item.span, item) for item in items]
    if ends_line:
        steps.append(call(f"{function}_newline", term.head.span))
    return t.Block(term.span, steps, None)


def prefixed(cx: Context, term: s.Operation, name: str) -> t.Expression:
    """`$raise`, `$delay`, `$ldelay`, `$showtype` or an effect mask, with its operand."""
    span, [operand] = term.span, term.operands
    if name == "$ldelay" and len(parts := arguments_of(operand)[0]) == 2:
        body, release = (expressions.expression(cx, part) for part in parts)
        return t.Delay(span, True, body, release)
    value = expressions.expression(cx, operand)
    if name == "$raise":
        return t.Raise(span, value)
    if name in ("$delay", "$ldelay"):
        return t.Delay(span, name == "$ldelay", value, None)
    if name == "$tempenver":  # it only tells ATS2 what a template's closure must capture
        return t.Record(span, ())
    if name == "$showtype":
        return value
    if name.startswith("$effmask_"):
        return t.Masked(span, [name.removeprefix("$effmask_")], value)
    raise fault("syntax-unexpected", term.operator, f"`{name}` is not an operator")
