"""Resolves lambdas, and the declarations of functions: `fun`, `val rec` and `implement`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from datsc.diagnostics.report import CompileError, Diagnostic
from datsc.resolve import expressions, statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, arguments_of, fault, text_of, ungrouped, word_of
from datsc.resolve.patterns import Patterns
from datsc.resolve.scope import Overloads
from datsc.syntax import surface as s


def _no_parameters(function: s.Node) -> CompileError:
    hint = "help: write `()` for a function that takes nothing"
    return fault("syntax-unexpected", function, "this function has no parameters", hint)


def _lambda(
    cx: Context, whole: s.Node, header: s.Header, body: s.Term, *, bare_names: bool = False
) -> t.Lambda:
    """One lambda for each list of parameters."""
    items = header.items
    lists = [at for at, item in enumerate(items) if not isinstance(item, (s.Brackets, s.Metric))]
    if not lists:
        raise _no_parameters(whole)
    # The statics that an `implement` names after its last parameters belong to its result.
    is_last = len(lists) == 1 and not (bare_names and isinstance(items[-1], s.Brackets))
    quantifiers: list[t.Quantifier] = []
    metric: list[t.Static] | None = None
    with cx.scope:
        for item in items if is_last else items[: lists[0]]:
            if isinstance(item, s.Brackets):
                quantifiers.append(statics.quantifier(cx, item, bare_names=bare_names))
            elif isinstance(item, s.Metric):
                metric = [statics.static(cx, term) for term in item.terms]
        result = statics.static(cx, header.result) if is_last and header.result else None
        written, proofs = arguments_of(items[lists[0]])
        patterns = Patterns(cx)
        outer, cx.outcomes = cx.outcomes, statics.outcomes(result)
        parameters = [patterns.resolve(cx, each) for each in written]
        cx.outcomes = outer
        patterns.bind("these parameters")
        if is_last:
            value = expressions.expression(cx, body)
        else:
            cx.descend(whole)
            try:
                rest = replace(header, items=items[lists[0] + 1 :])
                value = _abstraction(cx, whole, rest, body, bare_names=bare_names)
            finally:
                cx.depth -= 1
    arrow = statics.arrow(header.tags) if is_last else None
    return t.Lambda(whole.span, quantifiers, metric, parameters, proofs, arrow, result, value)


def _takes_only_statics(header: s.Header) -> bool:
    return bool(header.items) and all(isinstance(item, s.Brackets) for item in header.items)


def _abstraction(
    cx: Context, whole: s.Node, header: s.Header, body: s.Term, *, bare_names: bool = False
) -> t.Expression:
    """A body under its parameters, which may all be static."""
    if not _takes_only_statics(header):
        return _lambda(cx, whole, header, body, bare_names=bare_names)
    with cx.scope:
        groups = [item for item in header.items if isinstance(item, s.Brackets)]
        quantifiers = [statics.quantifier(cx, each, bare_names=bare_names) for each in groups]
        result = statics.static(cx, header.result) if header.result else None
        value = expressions.expression(cx, body)
    if isinstance(value, t.Lambda) and not result and not value.itself:
        value.quantifiers = [*quantifiers, *value.quantifiers]
        return value
    return t.Generalised(whole.span, quantifiers, result, value)


def anonymous(cx: Context, term: s.Lambda) -> t.Expression:
    if _takes_only_statics(term.header) and not term.name:
        return _abstraction(cx, term, term.header, term.body)
    return _closure(cx, term)


def _closure(cx: Context, term: s.Lambda) -> t.Lambda:
    header = term.header
    if term.tags:
        tags = [*(header.tags.tags if header.tags else ()), *term.tags.tags]
        header = replace(header, tags=s.Tags(term.tags.span, tags))
    with cx.scope:
        itself = cx.declare("value", term.name) if term.name else None
        function = _lambda(cx, term, header, term.body)
    function.linear, function.itself = term.keyword.text.startswith("llam"), itself
    return function


def template(cx: Context, groups: Sequence[s.Brackets]) -> list[t.Binder] | None:
    return statics.binders(cx, groups) if groups else None


def named(cx: Context, declaration: s.Functions) -> list[t.Declaration]:
    keyword = declaration.keyword.text
    if keyword in ("praxi", "castfn"):
        message = f"a `{keyword}` has no body"
        raise fault("syntax-unexpected", declaration.keyword, message, "help: make it `extern`")
    definitions, groups = declaration.definitions, declaration.template
    if keyword == "fun" and (groups or definitions[1:]) and all(map(_has_named_type, definitions)):
        return _declared_first(cx, definitions, groups)
    return [_functions(cx, declaration, recursive=keyword not in ("fn", "prfn"))]


def _has_named_type(definition: s.Definition) -> bool:
    """Whether it is `fun f: T = lam ...`, with a `T` whose arrow only the checker can see."""
    written = definition.header.result
    if written is None or definition.header.items:
        return False
    items = written.items if isinstance(written, s.Flat) else [written]
    return not any(isinstance(item, s.Tags) or text_of(item) == "->" for item in items)


def recursive_values(cx: Context, declaration: s.Values) -> list[t.Declaration]:
    """`val rec f: T = lam ...` is `fun f: T = lam ...`. Other values are declared first."""
    definitions = []
    for pattern, value in declaration.bindings:
        head = ungrouped(pattern)
        name, type_ = (head.term, head.type) if isinstance(head, s.Annotated) else (head, None)
        if type_ is None and not isinstance(ungrouped(value), s.Lambda):
            raise fault("unsupported-syntax", value, "a `val rec` needs a `lam`, or a type")
        header = s.Header(head.span, (), None, type_)
        definitions.append(s.Definition(head.span.to(value.span), word_of(name), header, value))
    if not all(each.body and isinstance(ungrouped(each.body), s.Lambda) for each in definitions):
        return _declared_first(cx, definitions)
    functions = s.Functions(declaration.span, declaration.keyword, (), definitions)
    return [_functions(cx, functions, recursive=True)]


def _declared_first(
    cx: Context, definitions: Sequence[s.Definition], groups: Sequence[s.Brackets] = ()
) -> list[t.Declaration]:
    """An `extern` for each, with any template's parameters, and then an `implement` for each."""
    externs: list[t.Declaration] = []
    implements: list[s.Implement] = []
    for each in definitions:
        assert each.body
        if each.header.result is None:
            raise fault("unsupported-syntax", each.name, "this `val rec` needs a type")
        with cx.scope:
            binders = template(cx, groups)
            type_ = statics.static(cx, each.header.result)
        symbol = cx.declare("value", word_of(each.name))
        is_function = isinstance(ungrouped(each.body), s.Lambda)
        externs.append(
            t.Extern(each.span, symbol, "fun" if is_function else "val", binders, type_, None)
        )
        header = s.Header(each.span, ())
        implements.append(s.Implement(each.span, groups, each.name, header, each.body))
    return [*externs, *(made for each in implements for made in implement(cx, each))]


def _functions(cx: Context, declaration: s.Functions, *, recursive: bool) -> t.Declaration:
    span, proof = declaration.span, declaration.keyword.text.startswith("pr")
    symbols = [cx.symbol(word_of(each.name)) for each in declaration.definitions]
    cx.distinct(symbols, "these functions")
    with cx.scope:
        if recursive:
            _bind(cx, symbols)
        binders = template(cx, declaration.template)
        resolved = [_function(cx, each) for each in declaration.definitions]
    for function, whole in resolved:
        if whole is None or _spread(whole, function):
            continue
        if len(resolved) > 1 or binders is not None:
            message = "this type must spell out the function's quantifiers and parameters"
            hint = "help: write `fun name (x: T): U = ...`"
            raise CompileError(Diagnostic("unsupported-syntax", whole.span, message, notes=(hint,)))
        # Only the checker can see through this type, so the function becomes a `fix`.
        [inner] = symbols
        function.itself = inner if recursive else function.itself
        outer = t.Symbol(inner.name, inner.span)
        _bind(cx, [outer])
        pattern = t.TypedPattern(inner.span, t.Variable(inner.span, outer), whole)
        return t.Values(span, "", proof, [(pattern, function)])
    _bind(cx, symbols)
    functions = [(symbol, each) for symbol, (each, _) in zip(symbols, resolved, strict=True)]
    return t.Functions(span, recursive, proof, binders, functions)


def _bind(cx: Context, symbols: Sequence[t.Symbol]) -> None:
    for symbol in symbols:
        cx.scope.bind(("value", symbol.name), symbol)


def _function(cx: Context, definition: s.Definition) -> tuple[t.Lambda, t.Static | None]:
    """A function, and the type that is written for the whole of it."""
    assert definition.body
    header, body, whole = definition.header, ungrouped(definition.body), definition.withtype
    if isinstance(body, s.Lambda) and all(isinstance(each, s.Brackets) for each in header.items):
        # `fun f {n: int}: T = lam ...`
        with cx.scope:
            quantifiers = [
                statics.quantifier(cx, each)
                for each in header.items
                if isinstance(each, s.Brackets)
            ]
            function = anonymous(cx, body)
            if not isinstance(function, t.Lambda):
                raise _no_parameters(body)
            whole = header.result or whole
            type_ = statics.static(cx, whole) if whole else None
        if type_ is None:
            function.quantifiers = [*quantifiers, *function.quantifiers]
            return function, None
        function.ascribed = True
        for quantifier in reversed(quantifiers):
            type_ = t.Quantified(type_.span, "forall", quantifier, type_)
        return function, type_
    function = _lambda(cx, definition, header, definition.body)
    return function, statics.static(cx, whole) if whole else None


def _spread(whole: t.Static, function: t.Lambda) -> bool:
    """Spreads a function's type over its parameters and its result, if it spells them out."""
    quantifiers = []
    while isinstance(whole, t.Quantified) and whole.kind == "forall":
        quantifiers.append(whole.quantifier)
        whole = whole.body
    if not isinstance(whole, t.FunctionType):
        return isinstance(whole, t.Invalid)
    if len(whole.parameters) != len(function.parameters) or function.quantifiers:
        return False
    function.quantifiers = quantifiers
    function.parameters = [
        t.TypedPattern(parameter.span, parameter, type_)
        for parameter, type_ in zip(function.parameters, whole.parameters, strict=True)
    ]
    if function.result:
        function.body = t.Annotated(function.body.span, function.body, function.result)
    function.result, function.arrow = whole.result, whole.arrow or function.arrow
    return True


def implement(cx: Context, declaration: s.Implement) -> list[t.Declaration]:
    target, header = declaration.target, declaration.header
    arguments = target.arguments if isinstance(target, s.Instance) else ()
    name = _implemented(cx, target.name if isinstance(target, s.Instance) else target, header)
    with cx.scope:
        binders = statics.binders(cx, declaration.binders)
        instance = [statics.static(cx, each) for each in arguments] or None
        body: t.Expression
        if header.items:
            body = _abstraction(cx, declaration, header, declaration.body, bare_names=True)
        else:
            body = expressions.expression(cx, declaration.body)
            if header.result:
                body = t.Annotated(body.span, body, statics.static(cx, header.result))
    if name is None:
        return [t.Invalid(declaration.span)]
    return [t.Implement(declaration.span, name, binders, instance, body)]


def _implemented(cx: Context, name: s.Term, header: s.Header) -> t.Name | None:
    meaning = cx.find("value", name)
    if isinstance(meaning, Overloads):
        # `main0` has a form with parameters and one without.
        counts = [len(item.items) for item in header.items if isinstance(item, s.Parens)]
        fitting = [symbol for symbol, _ in meaning.candidates if [_arity(symbol)] == counts[:1]]
        if len(fitting) == 1:
            cx.refer(name, fitting[0])
            return t.Name(name.span, fitting[0])
    target = expressions.expression(cx, name)
    if isinstance(target, t.Name):
        return target
    if not isinstance(target, t.Invalid):
        message = f"`{name.span.text}` does not name one function with these parameters"
        cx.error("name-not-function", name, message)
    return None


def _arity(symbol: t.Symbol) -> int | None:
    declaration = symbol.entry and symbol.entry.declaration()
    type_ = declaration.type if isinstance(declaration, t.Extern) else None
    while isinstance(type_, t.Quantified):
        type_ = type_.body
    return len(type_.parameters) if isinstance(type_, t.FunctionType) else None
