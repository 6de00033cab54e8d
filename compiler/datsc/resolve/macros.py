"""Defines and expands `macdef` and `#define`, and evaluates the tests of `#if`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar

from datsc.resolve.context import (
    Context,
    LimitReached,
    arguments_of,
    fault,
    text_of,
    ungrouped,
    word_of,
)
from datsc.resolve.scope import Key, Macro, Meaning, Scope, Space
from datsc.resolve.tree import Invalid
from datsc.syntax import surface as s
from datsc.syntax.fixity import EXPRESSION_FIXITIES

MAX_NESTED_EXPANSIONS = 500
MAX_EXPANDED_CHARACTERS = 2_000_000
MAX_CONSTANT_DIGITS = 4300  # the most that Python reads in a literal
_TOO_LARGE = 10**MAX_CONSTANT_DIGITS
_MAX_LINKS = 16

_Result = TypeVar("_Result")


class Use(NamedTuple):
    """A macro, with one list of arguments for each list of its parameters."""

    macro: Macro
    term: s.Term
    arguments: Sequence[Sequence[s.Term]] = ()


def macdef(definition: s.Definition, scope: Scope) -> Macro:
    parameters = [_parameters(item) for item in definition.header.items]
    body = definition.body
    if body and definition.header.result:
        body = s.Annotated(body.span, body, definition.header.result)
    return Macro(word_of(definition.name), parameters, body, scope, "macdef")


def define(declaration: s.Define, scope: Scope | None) -> Macro:
    body = declaration.body
    if isinstance(body, s.Flat) and len(body.items) > 1:
        first, *rest = body.items
        is_list = isinstance(first, s.Parens) and all(text_of(item) for item in first.items)
        if is_list and EXPRESSION_FIXITIES.get(text_of(rest[0]) or "") in _STARTS_OF_OPERANDS:
            body = s.Flat(rest[0].span.to(body.span), rest)
            return Macro(declaration.name, [_parameters(first)], body, scope, "define")
    return Macro(declaration.name, (), body, scope, "define")


_STARTS_OF_OPERANDS = (None, EXPRESSION_FIXITIES["~"], EXPRESSION_FIXITIES["!"])


def _parameters(term: s.Term) -> list[s.Word]:
    return [word_of(item) for item in arguments_of(term)[0]]


def bind_define(cx: Context, declaration: s.Define) -> None:
    if isinstance(declaration.body, s.Computed):
        declaration = replace(declaration, body=_computed(cx, declaration.body))
    macro = define(declaration, None)
    name = declaration.name.text
    # `#define :: list_cons` must leave the `::` of session types alone.
    own = {word.text for words in macro.parameters for word in words}
    free = [word for word in s.words(macro.body) if word.text not in own] if macro.body else None
    if free is not None and all(cx.find("static", word) for word in free):
        cx.scope.bind(("static", name), macro)
    cx.scope.bind(("value", name), macro)
    cx.scope.bind(("define", name), macro)


def _computed(cx: Context, term: s.Computed) -> s.Term:
    value = evaluate(cx, term.constant)
    if isinstance(value, bool):
        return s.Word(term.span, "true" if value else "false")
    if isinstance(value, (int, float)):
        return s.Literal(term.span, "int" if isinstance(value, int) else "double", value)
    return term.constant


def use_of(cx: Context, space: Space, term: s.Term) -> Use | None:
    """The macro that a term applies to exactly its arguments, if there is one."""
    head = term.head if type(term) is s.Apply else term
    head = head.operator if type(head) is s.Operation else head
    if type(head) is s.Word and type(cx.scope.find((space, head.text))) is not Macro:
        return None  # the usual case, before any arguments are gathered
    groups: list[Sequence[s.Term]] = []
    head = term
    while isinstance(head, s.Apply) and len(groups) < _MAX_LINKS:
        groups.insert(0, arguments_of(head.argument)[0])
        head = head.head
    if isinstance(head, s.Operation):
        groups.insert(0, head.operands)
        head = head.operator
    macro = cx.find(space, head)
    for _ in range(_MAX_LINKS):  # a macro may be another's name
        if not isinstance(macro, Macro) or macro.parameters or not groups:
            break
        macro = (macro.scope or cx.scope).find((space, text_of(macro.body or head) or ""))
    if isinstance(macro, Macro) and len(macro.parameters) == len(groups):
        return Use(macro, term, groups)
    return None


def expand(cx: Context, use: Use, resolve: Callable[[Context, s.Term], _Result]) -> _Result:
    """Resolves a macro's body in its own scope, and its arguments in the present one."""
    macro, term, arguments = use
    body, name = macro.body, macro.name.text
    if body is None:
        raise fault("name-macro", term, f"`{name}` is defined with no value")
    if list(map(len, arguments)) != list(map(len, macro.parameters)):
        wanted = "".join(f"({', '.join(w.text for w in words)})" for words in macro.parameters)
        raise fault("name-macro", term, f"this macro is used as `{name}{wanted}`")
    _charge(cx, use, body)
    caller = cx.scope
    # Without the cache, each look-up would pass through every expansion that is under way.
    scope = Scope(cache(partial(_meaning_in_body, cx, macro, caller)))
    for parameters, terms in zip(macro.parameters, arguments, strict=True):
        for parameter, argument in zip(parameters, terms, strict=True):
            meaning = Macro(parameter, (), argument, caller, "argument")
            scope.bind(("value", parameter.text), meaning)
            if macro.kind == "define":
                scope.bind_all(((space, parameter.text), meaning) for space in _OTHER_SPACES)
    if macro.kind == "argument":
        return _expand_argument(cx, scope, body, resolve)
    # A fault in the library's macro, or in a mere name or constant, is shown at the use.
    if body.span.source.in_library or isinstance(body, (s.Word, s.Literal)):
        body = s.relocated(body, term.span)
    cx.sites.append(term.span)
    try:
        return cx.inside(scope, lambda: resolve(cx, body))
    finally:
        cx.sites.pop()


_OTHER_SPACES: tuple[Space, ...] = ("static", "define")


def _meaning_in_body(cx: Context, macro: Macro, caller: Scope, key: Key) -> Meaning | None:
    """As in ATS2, the library's `#define nil list_nil` follows a program's own `list_nil`."""
    meaning = (macro.scope or caller).find(key)
    if macro.scope and macro.kind == "define" and cx.is_constructor(meaning):
        own = caller.find(key)
        return own if cx.is_constructor(own) else meaning
    return meaning


def _expand_argument(
    cx: Context, scope: Scope, body: s.Term, resolve: Callable[[Context, s.Term], _Result]
) -> _Result:
    """An argument is its caller's code, so it is not inside the macro that it was given to."""
    site = [cx.sites.pop()] if cx.sites else []
    try:
        return cx.inside(scope, lambda: resolve(cx, body))
    finally:
        cx.sites += site


def _charge(cx: Context, use: Use, body: s.Term) -> None:
    site = cx.sites[0] if cx.sites else use.term.span
    cx.expansions += min(body.span.end - body.span.start, 1000) + 1
    if len(cx.sites) > MAX_NESTED_EXPANSIONS:
        message = f"`{use.macro.name.text}` expands without end"
        raise LimitReached("limit-macro", site, message)
    if cx.expansions > MAX_EXPANDED_CHARACTERS:
        message = f"macros expand to more than {MAX_EXPANDED_CHARACTERS:,} characters"
        raise LimitReached("limit-macro", site, message)


def _quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def _remainder(left: int, right: int) -> int:
    return left - right * _quotient(left, right)


_OPERATORS: dict[tuple[str | None, int], Callable[..., Any]] = {
    ("~", 1): lambda value: not value if isinstance(value, bool) else -value,
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("*", 2): lambda left, right: (+left) * (+right),  # the signs refuse strings
    ("/", 2): _quotient,
    ("%", 2): _remainder,
    ("mod", 2): _remainder,
    ("<", 2): operator.lt,
    ("<=", 2): operator.le,
    (">", 2): operator.gt,
    (">=", 2): operator.ge,
    ("=", 2): operator.eq,
    ("==", 2): operator.eq,
    ("!=", 2): operator.ne,
    ("<>", 2): operator.ne,
}


def evaluate(cx: Context, term: s.Term) -> int | float | str | Invalid:
    """The value of a constant, as `#if` and `#assert` need it."""
    cx.descend(term)
    try:
        return _evaluate(cx, cx.associated(term, EXPRESSION_FIXITIES))
    finally:
        cx.depth -= 1


def _evaluate(cx: Context, term: s.Term) -> int | float | str | Invalid:
    if use := use_of(cx, "define", term):
        return expand(cx, use, evaluate)
    match term:
        case s.Parens(items=[inner]):
            return evaluate(cx, inner)
        case s.Literal():
            return term.value
        case s.Word(text="true" | "false"):
            return term.text == "true"
        case s.Word():
            return cx.unknown("define", term)
        case s.Apply(head=s.Word(text="defined" | "undefined" as question)):
            found = cx.find("define", word_of(ungrouped(term.argument)))
            return (found is not None) == (question == "defined")
        case s.Operation(operator=s.Word(text="&&" | "||" as name), operands=[left, right]):
            first = evaluate(cx, left)
            decides = isinstance(first, Invalid) or bool(first) == (name == "||")
            return first if decides else evaluate(cx, right)
        case s.Operation() if (text_of(term.operator), len(term.operands)) in _OPERATORS:
            values = [evaluate(cx, operand) for operand in term.operands]
            if any(isinstance(value, Invalid) for value in values):
                return Invalid(term.span)
            try:
                result: int | float | str = _OPERATORS[text_of(term.operator), len(values)](*values)
            except (TypeError, ArithmeticError):
                raise fault("syntax-directive", term, "this constant has no value") from None
            if isinstance(result, int) and abs(result) >= _TOO_LARGE:
                message = f"this constant has more than {MAX_CONSTANT_DIGITS:,} digits"
                raise LimitReached("limit-literal", term.span, message)
            if isinstance(result, str) and len(result) > MAX_EXPANDED_CHARACTERS:
                message = f"this constant has more than {MAX_EXPANDED_CHARACTERS:,} characters"
                raise LimitReached("limit-macro", term.span, message)
            return result
    raise fault("syntax-directive", term, "expected a constant made of literals and `#define`s")
