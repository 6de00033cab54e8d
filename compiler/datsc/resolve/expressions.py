"""Resolves names, applications and operators. `control` and `forms` have the other expressions."""

from __future__ import annotations

from typing import assert_never

from datsc.diagnostics.report import CompileError
from datsc.resolve import control, flat_arrays, forms, functions, macros, statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, arguments_of, fault, text_of, ungrouped, unsupported
from datsc.resolve.scope import Macro, Overloads
from datsc.syntax import surface as s
from datsc.syntax.fixity import EXPRESSION_FIXITIES

_TRUTHS = ("true", "false")


def expression(cx: Context, term: s.Term) -> t.Expression:
    if type(term) is s.Word and term.text not in _TRUTHS:
        # Half of all expressions name a variable or a function, which cannot go wrong.
        meaning = cx.scope.find(("value", term.text))
        if type(meaning) is t.Symbol:
            cx.refer(term, meaning)
            return t.Name(term.span, meaning)
    cx.descend(term)
    try:
        if type(term) is s.Flat:
            term = cx.associated(term, EXPRESSION_FIXITIES)
        return _expression(cx, term)
    except CompileError as error:
        cx.report.add(error.diagnostic)
        return abandoned(cx, term)
    finally:
        cx.depth -= 1


def abandoned(cx: Context, term: s.Node) -> t.Invalid:
    """Stands for a faulty term, and lists its variables so that they do not look unused."""
    meanings = (cx.find("value", word) for word in s.words(term))
    return t.Invalid(term.span, [each for each in meanings if isinstance(each, t.Symbol)])


def _expression(cx: Context, term: s.Term) -> t.Expression:
    match term:
        case s.Word():
            return _name(cx, term)
        case s.Apply():
            return _apply(cx, term)
        case s.Literal():
            return t.Constant(term.span, term.type, term.value)
        case s.Operation():
            return _operation(cx, term)
        case s.Qualified():
            return _name(cx, term)
        case s.Parens():
            return _parens(cx, term)
        case s.Fields():
            return t.Record(term.span, cx.labelled(term, expression))
        case s.Instance():
            return _instance(cx, term)
        case s.Brackets():
            return _brackets(cx, term)
        case s.Witnessed():
            return _witnessed(cx, term)
        case s.Annotated():
            return t.Annotated(term.span, expression(cx, term.term), statics.static(cx, term.type))
        case s.Lambda():
            return functions.anonymous(cx, term)
        case s.Collection():
            return forms.collection(cx, term)
        case s.FlatArray():
            return flat_arrays.value(cx, term)
        case s.Block():
            return control.block(cx, term)
        case s.If():
            return control.conditional(cx, term)
        case s.IfCase():
            return control.if_case(cx, term)
        case s.Match():
            return control.match(cx, term)
        case s.Loop():
            return control.loop(cx, term)
        case s.Unsupported():
            raise unsupported(term)
        case s.Computed():
            message = "`%(...)` is supported only as the whole body of a `#define`"
            hint = "help: for a remainder, write `a % (b)`"
            raise fault("unsupported-macro", term, message, hint)
        case (
            s.Flat()
            | s.Backslash()
            | s.Metric()
            | s.Tags()
            | s.Alias()
            | s.Selector()
            | s.Labelled()
            | s.Index()
            | s.TypeOf()
        ):
            raise fault("syntax-unexpected", term, "expected an expression")
        case _:
            assert_never(term)


def _name(cx: Context, name: s.Word | s.Qualified) -> t.Expression:
    if isinstance(name, s.Word) and name.text in _TRUTHS:
        return t.Constant(name.span, "bool", name.text == "true")
    meaning = cx.find("value", name)
    if isinstance(meaning, t.Symbol):
        cx.refer(name, meaning)
        return t.Name(name.span, meaning)
    if isinstance(meaning, Overloads):
        text = name.text if isinstance(name, s.Word) else name.name.text
        return t.Overloaded(name.span, text, meaning.candidates)
    if isinstance(meaning, Macro):
        value = macros.expand(cx, macros.Use(meaning, name), expression)
        is_own = meaning.kind == "define" and not meaning.name.span.source.in_library
        if is_own and isinstance(value, (t.Constant, t.Call)):
            value.defined_as = meaning.name.text
        return value
    return forms.alone(cx, name) or cx.unknown("value", name)


def _apply(cx: Context, term: s.Apply) -> t.Expression:
    if use := macros.use_of(cx, "value", term):
        return macros.expand(cx, use, expression)
    if form := forms.applied(cx, term):
        return form
    function = expression(cx, term.head)
    if type(function) is t.Invalid and (text_of(term.head) or "").startswith("$"):
        return abandoned(cx, term)
    if type(term.argument) is s.Brackets:
        given = statics.ellipsis_of(term.argument) or forms.static_arguments(cx, term.argument)
        return t.StaticArguments(term.span, function, given)
    items, proofs = arguments_of(term.argument)
    return t.Call(term.span, function, [expression(cx, item) for item in items], proofs)


def _operation(cx: Context, term: s.Operation) -> t.Expression:
    span, operator = term.span, term.operator
    if type(operator) is s.Selector or type(operator) is s.Index:
        return _postfix(cx, term, operator)
    name = text_of(operator)
    if len(term.operands) == 2:
        left, right = term.operands
        if name in (":=", ":=:"):
            return t.Assign(span, expression(cx, left), expression(cx, right), name == ":=:")
        if name in ("&&", "andalso", "||", "orelse") and not _is_rebound(cx, operator):
            first, second = expression(cx, left), expression(cx, right)
            return t.ShortCircuit(span, "and" if name in ("&&", "andalso") else "or", first, second)
    elif name == "!":
        return t.Dereference(span, expression(cx, term.operands[0]))
    elif name and name.startswith("$"):
        return forms.prefixed(cx, term, name)
    if use := macros.use_of(cx, "value", term):
        return macros.expand(cx, use, expression)
    return t.Call(span, expression(cx, operator), [expression(cx, each) for each in term.operands])


def _is_rebound(cx: Context, operator: s.Term) -> bool:
    meaning = cx.find("value", operator)
    if isinstance(meaning, Macro):
        return not meaning.name.span.source.in_library
    if isinstance(meaning, Overloads):
        return any(symbol.entry is None for symbol, _ in meaning.candidates)
    return isinstance(meaning, t.Symbol) and meaning.entry is None


def _postfix(cx: Context, term: s.Operation, operator: s.Selector | s.Index) -> t.Expression:
    target = expression(cx, term.operands[0])
    name = "[]" if isinstance(operator, s.Index) else f".{operator.label.text}"
    meaning = cx.scope.find(("value", name))
    candidates = meaning.candidates if isinstance(meaning, Overloads) else ()
    overloads = t.Overloaded(operator.span, name, candidates)
    if isinstance(operator, s.Index):
        indices = [expression(cx, index) for index in operator.indices]
        return t.Subscript(term.span, target, indices, overloads)
    if operator.through:
        target = t.Dereference(target.span, target)
    return t.Select(term.span, target, operator.label.text, overloads if candidates else None)


def _parens(cx: Context, term: s.Parens) -> t.Expression:
    if len(term.items) == 1 and ungrouped(term) is not term:
        return expression(cx, ungrouped(term))
    return t.Record(term.span, cx.labelled(term, expression), term.proofs)


def _instance(cx: Context, term: s.Instance) -> t.Expression:
    function = expression(cx, term.name)
    arguments = [statics.static(cx, argument) for argument in term.arguments]
    return t.TemplateArguments(term.span, function, arguments)


def _brackets(cx: Context, term: s.Brackets) -> t.Expression:
    if term.groups:
        hint = "help: a block holds declarations, as in `{ val () = ... }`; steps go in `(a; b)`"
        raise fault("syntax-unexpected", term, "expected a declaration in these braces", hint)
    return t.Block(term.span, (), None)


def _witnessed(cx: Context, term: s.Witnessed) -> t.Expression:
    written = [each for each in term.witnesses if text_of(each) != ".."]
    witnesses = [statics.static(cx, witness) for witness in written]
    return t.Witnessed(term.span, witnesses, expression(cx, term.value))
