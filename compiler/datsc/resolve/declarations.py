"""Resolves a sequence of declarations, each in the scope that the earlier ones leave."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, assert_never, cast

from datsc.diagnostics.report import CompileError
from datsc.resolve import (
    control,
    expressions,
    functions,
    macros,
    multiparty,
    sessions,
    statics,
    type_declarations,
)
from datsc.resolve import tree as t
from datsc.resolve.context import Context, fault, ungrouped, unsupported, word_of
from datsc.resolve.patterns import Patterns
from datsc.resolve.scope import Declared, Macro, Overloads, Space
from datsc.syntax import surface as s
from datsc.syntax.fixity import EXPRESSION_FIXITIES, Fixity, Kind
from datsc.syntax.lexer import NAME

_EXTERN_KINDS: dict[str, Literal["fun", "val", "prfun", "prval", "praxi", "castfn"]] = {
    **dict.fromkeys(("val", "val+", "val-"), "val"),
    **dict.fromkeys(("prfun", "prfn"), "prfun"),
    "prval": "prval",
    "praxi": "praxi",
    "castfn": "castfn",
}
_DEFINE_SPACES: tuple[Space, ...] = ("define", "value", "static")


def resolve(cx: Context, declarations: Sequence[s.Declaration]) -> list[t.Declaration]:
    resolved: list[t.Declaration] = []
    for declaration in declarations:
        cx.descend(declaration)
        try:
            resolved += _declaration(cx, declaration)
        except CompileError as error:
            cx.report.add(error.diagnostic)
            cx.incomplete |= isinstance(declaration, (s.Load, s.DataTypes, s.Conditional))
            cx.lost.update(re.findall(NAME, declaration.span.text))
            resolved.append(expressions.abandoned(cx, declaration))
        finally:
            cx.depth -= 1
    return resolved


def _declaration(cx: Context, declaration: s.Declaration) -> list[t.Declaration]:
    match declaration:
        case s.Values():
            return _values(cx, declaration)
        case s.Variables():
            return _variables(cx, declaration)
        case s.Externs():
            return _externs(cx, declaration)
        case s.Functions():
            return functions.named(cx, declaration)
        case s.Implement():
            return functions.implement(cx, declaration)
        case s.Statics():
            return type_declarations.static_declarations(cx, declaration)
        case s.DataTypes():
            return _data_types(cx, declaration)
        case s.Multiparty():
            return [multiparty.multiparty(cx, declaration)]
        case s.Exceptions():
            return type_declarations.exceptions(cx, declaration)
        case s.Local():
            return _local(cx, declaration)
        case s.Overload():
            _overload(cx, declaration)
        case s.Names():
            _names(cx, declaration)
        case s.FixityDeclaration():
            _fixity(cx, declaration)
        case s.Macros():
            _macros(cx, declaration)
        case s.Define():
            macros.bind_define(cx, declaration)
        case s.Conditional():
            return _conditional(cx, declaration)
        case s.Directive():
            _directive(cx, declaration)
        case s.Load():
            return _load(cx, declaration)
        case s.Unsupported():
            _unsupported(cx, declaration)
        case _:
            assert_never(declaration)
    return []  # it only changed the scope


def _values(cx: Context, declaration: s.Values) -> list[t.Declaration]:
    if declaration.recursive:
        return functions.recursive_values(cx, declaration)
    values = [expressions.expression(cx, value) for _, value in declaration.bindings]
    patterns = Patterns(cx)
    bindings = [
        (patterns.resolve(cx, written), value)
        for (written, _), value in zip(declaration.bindings, values, strict=True)
    ]
    patterns.bind()
    keyword = declaration.keyword
    return [t.Values(declaration.span, control.mode_of(keyword), keyword.text == "prval", bindings)]


def _variables(cx: Context, declaration: s.Variables) -> list[t.Declaration]:
    variables = [
        t.MutableVariable(
            each.span,
            cx.symbol(word_of(each.name)),
            _variable_type(cx, each),
            expressions.expression(cx, each.body) if each.body else None,
            declaration.keyword.text == "prvar",
        )
        for each in declaration.definitions
    ]
    cx.distinct((each.symbol for each in variables), "this declaration")
    for each in variables:
        cx.scope.bind(("value", each.symbol.name), each.symbol)
    return [*variables]


def _variable_type(cx: Context, definition: s.Definition) -> t.Static | None:
    written = definition.header.result
    if written is None:
        return None
    if not statics.is_pointer(cx, written):
        return statics.static(cx, written)
    return None if definition.body else t.Uninitialised(written.span, None)


def _externs(cx: Context, declaration: s.Externs) -> list[t.Declaration]:
    kind = _EXTERN_KINDS.get(declaration.keyword.text, "fun")
    externs: list[t.Declaration] = []
    for each in declaration.definitions:
        with cx.scope:
            template = functions.template(cx, declaration.template)
            type_ = statics.signature(cx, each.header)
        symbol = cx.declare("value", word_of(each.name))
        external = None
        if isinstance(each.body, s.Literal):
            if each.body.type != "string":
                raise fault("syntax-unexpected", each.body, "an `extern` has no body")
            external = str(each.body.value)
        externs.append(t.Extern(each.span, symbol, kind, template, type_, external))
    return externs


def _data_types(cx: Context, declaration: s.DataTypes) -> list[t.Declaration]:
    if declaration.keyword.text == "datasession":
        return sessions.data_session(cx, declaration, resolve)
    return type_declarations.data_types(cx, declaration)


def _local(cx: Context, declaration: s.Local) -> list[t.Declaration]:
    start = cx.scope.mark()
    head = resolve(cx, declaration.head)
    end = cx.scope.mark()
    body = resolve(cx, declaration.body)
    cx.scope.hide(start, end)
    return [t.Group(declaration.span, head, body)]


def overload_candidates(cx: Context, declaration: s.Overload) -> tuple[tuple[t.Symbol, int], ...]:
    level = declaration.level.value if declaration.level else 0
    if not isinstance(level, int):
        raise fault("syntax-unexpected", declaration.level or declaration, "expected an integer")
    meaning = cx.find("value", declaration.target)
    if isinstance(meaning, Macro) and not isinstance(
        meaning.body and ungrouped(meaning.body), s.Word | s.Qualified
    ):
        raise fault("unsupported-macro", declaration.target, "a macro cannot be an overload")
    target = expressions.expression(cx, declaration.target)
    if isinstance(target, t.Name):
        return ((target.symbol, level),)
    if isinstance(target, t.Overloaded):
        return tuple((symbol, level or own) for symbol, own in target.candidates)
    if isinstance(target, t.Invalid):
        return ()
    raise fault("name-not-function", declaration.target, "expected the name of a function")


def _overload(cx: Context, declaration: s.Overload) -> None:
    candidates = overload_candidates(cx, declaration)
    cx.scope.bind(("value", declaration.name.text), Overloads(candidates))


def _names(cx: Context, declaration: s.Names) -> None:
    for name in declaration.names:
        if declaration.keyword.text == "nonfix":
            cx.declare_fixity(name, None)
        elif declaration.keyword.text == "#undef":
            for space in _DEFINE_SPACES:
                cx.scope.undefine((space, name.text))
        else:
            cx.scope.bind(("value", name.text), Overloads((), fresh=True))


def _fixity(cx: Context, declaration: s.FixityDeclaration) -> None:
    level, like = declaration.level, declaration.like
    if like:
        declared = cx.find("fixity", like)
        model = declared.fixity if isinstance(declared, Declared) else None
        model = model or EXPRESSION_FIXITIES.get(like.text)
        if model is None:
            raise fault("name-unknown", like, f"`{like.text}` is not an operator")
        level += model.level
    fixity = Fixity(cast("Kind", declaration.keyword.text), level)
    for name in declaration.names:
        cx.declare_fixity(name, fixity)


def _macros(cx: Context, declaration: s.Macros) -> None:
    if declaration.keyword.text == "macrodef":
        raise unsupported(s.Unsupported(declaration.span, "unsupported-macro", "`macrodef`"))
    for definition in declaration.definitions:
        macro = macros.macdef(definition, cx.scope.snapshot())
        cx.distinct((word for words in macro.parameters for word in words), "these parameters")
        cx.scope.bind(("value", macro.name.text), macro)


def _conditional(cx: Context, declaration: s.Conditional) -> list[t.Declaration]:
    keyword = declaration.keyword.text
    if keyword.endswith("def"):
        is_defined = cx.find("define", word_of(ungrouped(declaration.test))) is not None
        holds = is_defined != keyword.endswith("ndef")
    else:
        value = macros.evaluate(cx, declaration.test)
        if isinstance(value, t.Invalid):
            cx.incomplete = True
            return [value]
        holds = bool(value)
    return resolve(cx, declaration.then if holds else declaration.otherwise)


def _directive(cx: Context, declaration: s.Directive) -> None:
    """The directives that only steer ATS2's own compiler mean nothing here."""
    keyword = declaration.keyword.text
    if keyword == "#error":
        message = f"`#error` is reached: {declaration.operand.span.text}"
        raise fault("syntax-directive", declaration, message)
    if keyword == "#assert" and not macros.evaluate(cx, declaration.operand):
        raise fault("syntax-directive", declaration, "this `#assert` does not hold")
    if keyword == "#codegen2":
        raise fault("unsupported-syntax", declaration.keyword, "`#codegen2` is not supported")


def _load(cx: Context, declaration: s.Load) -> list[t.Declaration]:
    assert cx.files, "the library loads no files"
    return cx.files.load(cx, declaration)


def _unsupported(_: Context, declaration: s.Unsupported) -> None:
    raise unsupported(declaration)
