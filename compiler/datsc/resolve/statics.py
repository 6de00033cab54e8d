"""Resolves sorts, quantifiers, types and indices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

from datsc.diagnostics.report import CompileError
from datsc.resolve import expressions, flat_arrays, macros
from datsc.resolve import tree as t
from datsc.resolve.context import (
    Context,
    arguments_of,
    fault,
    text_of,
    ungrouped,
    unsupported,
    word_of,
)
from datsc.resolve.scope import Constants, Macro
from datsc.syntax import surface as s
from datsc.syntax.fixity import STATIC_FIXITIES

_QUANTIFIERS: dict[str, Literal["forall", "exists", "exists#"]] = {
    "{": "forall",
    "[": "exists",
    "#[": "exists#",
}


def sort(cx: Context, term: s.Term) -> t.Sort:
    cx.descend(term)
    try:
        return _sort(cx, ungrouped(term))
    except CompileError as error:
        cx.report.add(error.diagnostic)
        return t.Invalid(term.span)
    finally:
        cx.depth -= 1


def _sort(cx: Context, term: s.Term) -> t.Sort:
    match term:
        case s.Flat(items=[name, s.Word(text="+" | "-" as sign)]):
            named = sort(cx, name)
            if isinstance(named, t.SortName):
                named.variance = "+" if sign == "+" else "-"
            return named
        case s.Flat():
            return sort(cx, cx.associated(term, STATIC_FIXITIES))
        case s.Word() | s.Qualified():
            symbol = cx.find("sort", term)
            if isinstance(symbol, t.Symbol):
                cx.refer(term, symbol)
                return t.SortName(term.span, symbol.name, symbol)
            if isinstance(term, s.Word) and term.text in t.BASE_SORTS:
                return t.SortName(term.span, term.text, None)
            return cx.unknown("sort", term)
        case s.Operation(operator=s.Word(text="->") | s.Tags(), operands=[left, right]):
            parameters = [sort(cx, each) for each in arguments_of(left)[0]]
            return t.SortArrow(term.span, parameters, sort(cx, right))
        case s.Brackets(opener="{"):
            with cx.scope:
                subset = quantifier(cx, term)
            match subset.binders:
                case [t.Binder(symbol=t.Symbol() as symbol, sort=base)] if base:
                    return t.SortSubset(term.span, symbol, base, subset.guards)
    raise fault("syntax-unexpected", term, "expected a sort, such as `int` or `type`")


def _binder(cx: Context, name: s.Term, of_sort: t.Sort | None) -> t.Binder:
    word = word_of(name)
    if word.text in ("..", "..."):
        raise fault("syntax-unexpected", word, "expected a name")
    symbol = t.Symbol(word.text, word.span)
    if word.text != "_":
        cx.scope.bind(("static", word.text), symbol)
    return t.Binder(word.span, symbol, of_sort)


def ellipsis_of(brackets: s.Brackets) -> Literal["group", "all"] | None:
    """What `{..}` and `{...}` stand for."""
    match brackets.groups:
        case [([s.Word(text=".." | "..." as dots)], None)]:
            return "group" if dots == ".." else "all"
    return None


def quantifier(cx: Context, brackets: s.Brackets, *, bare_names: bool = False) -> t.Quantifier:
    """Binds a quantifier's names. With `bare_names`, a name with no sort is bound, not a guard."""
    if bare_names and ellipsis_of(brackets):
        return t.Quantifier(brackets.span, (), (), skips=True)
    binders: list[t.Binder] = []
    guards: list[t.Static] = []
    for terms, written in brackets.groups:
        if written or (bare_names and all(map(text_of, terms))):
            of_sort = sort(cx, written) if written else None
            binders += [_binder(cx, name, of_sort) for name in terms]
        else:
            guards += [static(cx, term) for term in terms]
    return t.Quantifier(brackets.span, binders, guards)


def binders(cx: Context, groups: Sequence[s.Term], *, bare_sorts: bool = False) -> list[t.Binder]:
    """Binds `{a, b: type}` or `(a: type, b)`. With `bare_sorts`, that `b` is a sort."""
    bound: list[t.Binder] = []
    for group in groups:
        if isinstance(group, s.Brackets):
            names = quantifier(cx, group, bare_names=True)
            if names.skips:
                cx.error("syntax-unexpected", group, "expected names")
            if names.guards:
                cx.error("syntax-unexpected", group, "expected names with no guard")
            bound += names.binders
            continue
        for item in arguments_of(group)[0]:
            if isinstance(item, s.Annotated):
                bound.append(_binder(cx, item.term, sort(cx, item.type)))
            elif bare_sorts:
                bound.append(t.Binder(item.span, None, sort(cx, item)))
            else:
                bound.append(_binder(cx, item, None))
    return bound


def abstraction(cx: Context, groups: Sequence[s.Term], body: s.Term) -> t.Static:
    """A body under its lists of parameters."""
    if not groups:
        return static(cx, body)
    with cx.scope:
        parameters = binders(cx, groups[:1])
        inner = abstraction(cx, groups[1:], body)
    return t.StaticLambda(groups[0].span.to(body.span), parameters, inner)


def arrow(tags: s.Tags | None) -> t.Arrow | None:
    return t.Arrow(tags.span, tags.tags) if tags else None


def static(cx: Context, term: s.Term) -> t.Static:
    cx.descend(term)
    try:
        return static_name(cx, term) if type(term) is s.Word else _static(cx, term)
    except CompileError as error:
        cx.report.add(error.diagnostic)
        return t.Invalid(term.span)
    finally:
        cx.depth -= 1


def _static(cx: Context, term: s.Term) -> t.Static:
    if type(term) is s.Flat:
        term = cx.associated(term, STATIC_FIXITIES, quantifiers=True)
    if type(term) is s.Word or type(term) is s.Qualified:
        return static_name(cx, term)
    if use := macros.use_of(cx, "static", term):
        return macros.expand(cx, use, static)
    match term:
        case s.Apply():
            head = static(cx, term.head)
            if isinstance(head, t.Invalid) and isinstance(term.argument, s.Literal):
                return head
            arguments = [static(cx, each) for each in arguments_of(term.argument)[0]]
            return t.StaticApply(term.span, head, arguments)
        case s.Operation():
            return _operation(cx, term)
        case s.Literal(value=int(value)):
            return t.StaticInt(term.span, value)
        case s.Literal(type="char", value=str(character)):
            return t.StaticInt(term.span, ord(character) % 256)
        case s.Literal():
            raise fault("unsupported-syntax", term, f"a static {term.type} is not supported")
        case s.Parens() if ungrouped(term) is not term:
            return static(cx, ungrouped(term))
        case s.Parens():
            return t.RecordType(term.span, cx.labelled(term, static), term.proofs)
        case s.Fields():
            return t.RecordType(term.span, cx.labelled(term, static), 0)
        case s.Lambda(keyword=s.Word(text="lam")):
            return abstraction(cx, term.header.items, term.body)
        case s.Annotated():
            if isinstance(term.term, s.Word) and not cx.find("static", term.term):
                raise fault("syntax-unexpected", term.term, "a type's parts have no names")
            sort(cx, term.type)  # only its names are checked
            return static(cx, term.term)
        case s.FlatArray():
            return flat_arrays.static(cx, term)
        case s.TypeOf():
            return t.TypeOf(term.span, expressions.expression(cx, term.function))
        case s.Unsupported():
            raise unsupported(term)
    raise fault("syntax-unexpected", term, "expected a type or an index")


def static_name(cx: Context, name: s.Word | s.Qualified) -> t.Static:
    meaning = cx.find("static", name)
    symbols: Sequence[t.Symbol] = ()
    if type(meaning) is Constants:
        symbols = meaning.symbols
        if cx.defining:
            symbols = [symbol for symbol in symbols if symbol is not cx.defining]
    elif isinstance(meaning, t.Symbol):
        symbols = (meaning,)
    elif isinstance(meaning, Macro):
        return macros.expand(cx, macros.Use(meaning, name), static)
    if not (symbols := symbols or _state(cx, name)):
        return t.StaticHole(name.span) if text_of(name) == "_" else cx.unknown("static", name)
    cx.refer(name, symbols[0])
    return t.StaticName(name.span, symbols[0].name, symbols)


def _state(cx: Context, name: s.Word | s.Qualified) -> list[t.Symbol]:
    """`PART_ROLE_...` may be a state of that role."""
    word = name if isinstance(name, s.Word) else name.name
    stem = word.text
    while cx.states and (stem := stem.rpartition("_")[0]):
        short = s.Word(word.span, stem)
        meaning = cx.find(
            "static", short if isinstance(name, s.Word) else replace(name, name=short)
        )
        for symbol in meaning.symbols if isinstance(meaning, Constants) else ():
            if symbol in cx.states:
                return [cx.states[symbol].setdefault(word.text, t.Symbol(word.text, word.span))]
    return []


def _operation(cx: Context, term: s.Operation) -> t.Static:
    span, operator = term.span, term.operator
    match operator, term.operands:
        case s.Brackets(), [body]:
            assert isinstance(operator, s.Brackets)
            with cx.scope:
                bound = quantifier(cx, operator)
                return t.Quantified(span, _QUANTIFIERS[operator.opener], bound, static(cx, body))
        case s.Word(text="->") | s.Tags(), [left, right]:
            tags = operator if isinstance(operator, s.Tags) else None
            return _function_type(cx, left, tags, lambda: static(cx, right))
        case s.Word(text="!" | "&" as sign), [lent]:
            return t.Lent(span, sign == "&", static(cx, lent), None)
        case s.Word(text=">>"), [left, right]:
            return _transition(cx, term, static(cx, left), right)
        case s.Word(text="?" | "?!"), [inner]:
            return t.Uninitialised(span, None if is_pointer(cx, inner) else static(cx, inner))
    head = static(cx, operator)
    if isinstance(head, t.Invalid):
        return t.Invalid(span)
    return t.StaticApply(span, head, [static(cx, each) for each in term.operands])


def is_pointer(cx: Context, term: s.Term) -> bool:
    """Whether this is ATS2's `ptr`, which also serves as the size of any boxed value."""
    name = ungrouped(term)
    return text_of(name) == "ptr" and not cx.find("static", name)


def _transition(cx: Context, term: s.Term, before: t.Static, after: s.Term) -> t.Static:
    if isinstance(before, t.Invalid):
        return before
    if not isinstance(before, t.Lent) or before.after:
        hint = "help: write `!T >> U` for a borrowed value, or `&T >> U` for a variable"
        raise fault("syntax-unexpected", term, "`>>` needs `!` or `&` before its first type", hint)
    with cx.scope:
        for binder in cx.outcomes:
            if binder.symbol:
                cx.scope.bind(("static", binder.symbol.name), binder.symbol)
        return t.Lent(term.span, before.by_reference, before.before, static(cx, after))


def outcomes(result: t.Static | None) -> list[t.Binder]:
    """The names that a result's `#[...]` lends to the parameters."""
    found: list[t.Binder] = []
    while isinstance(result, t.Quantified) and result.kind != "forall":
        if result.kind == "exists#":
            found += result.quantifier.binders
        result = result.body
    return found


def _function_type(
    cx: Context, parameters: s.Term, tags: s.Tags | None, resolve_result: Callable[[], t.Static]
) -> t.Static:
    result = resolve_result()
    items, proofs = arguments_of(parameters)
    outer, cx.outcomes = cx.outcomes, outcomes(result)
    types = [static(cx, item.type if isinstance(item, s.Annotated) else item) for item in items]
    cx.outcomes = outer
    return t.FunctionType(parameters.span.to(result.span), types, proofs, arrow(tags), result)


def signature(cx: Context, header: s.Header, start: int = 0) -> t.Static:
    """The type that an `extern`'s header spells out, from one of its items on."""
    if start == len(header.items):
        assert header.result
        return static(cx, header.result)
    item = header.items[start]
    if isinstance(item, s.Brackets):
        with cx.scope:
            bound = quantifier(cx, item)
            body = signature(cx, header, start + 1)
        return t.Quantified(item.span.to(body.span), "forall", bound, body)
    is_last = not any(isinstance(later, s.Parens) for later in header.items[start + 1 :])
    tags = header.tags if is_last else None
    return _function_type(cx, item, tags, lambda: signature(cx, header, start + 1))
