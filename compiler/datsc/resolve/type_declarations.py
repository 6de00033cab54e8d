"""Resolves the declarations of sorts, statics, datatypes and exceptions."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.resolve import statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, arguments_of, fault, unsupported, word_of
from datsc.resolve.scope import Constants
from datsc.syntax import surface as s

_DEFINED_SORTS = {
    "typedef": "type",
    "vtypedef": "vtype",
    "viewtypedef": "vtype",
    "propdef": "prop",
    "viewdef": "view",
}
_ABSTRACT_SORTS = {
    "abstbox": "type",
    "abstflt": "t@ype",
    "abstflat": "t@ype",
    "absvtbox": "vtype",
    "absvtflt": "vt@ype",
    "absvtflat": "vt@ype",
}


def _bind(cx: Context, symbol: t.Symbol) -> None:
    cx.scope.bind(("static", symbol.name), Constants((symbol,)))


def static_declarations(cx: Context, declaration: s.Statics) -> list[t.Declaration]:
    keyword, definitions = declaration.keyword.text, declaration.definitions
    if keyword == "tkindef":
        raise unsupported(s.Unsupported(declaration.span, "unsupported-c", "`tkindef`"))
    if keyword in ("assume", "absimpl", "reassume", "absreimpl"):
        return [_assume(cx, each) for each in definitions]
    if keyword == "sortdef":
        return [_sort_definition(cx, each) for each in definitions]
    if keyword.startswith("abs") or keyword in ("sta", "stacst"):
        return [_constant(cx, declaration.keyword, each) for each in definitions]
    return [*_definitions(cx, _DEFINED_SORTS.get(keyword), definitions)]


def _assume(cx: Context, definition: s.Definition) -> t.Declaration:
    name = statics.static_name(cx, definition.name)
    header, written = definition.header, definition.body
    body = statics.abstraction(cx, header.items, written) if written else None
    if isinstance(name, t.StaticName):
        return t.Assume(definition.span, name, body)
    if isinstance(name, t.Invalid):
        return name
    raise fault("syntax-unexpected", definition.name, "expected an abstract type")


def _sort_definition(cx: Context, definition: s.Definition) -> t.Declaration:
    assert definition.body
    if definition.header.items or definition.header.result:
        raise fault("syntax-unexpected", definition.header, "expected `=`")
    sort = statics.sort(cx, definition.body)
    symbol = cx.declare("sort", word_of(definition.name))
    declared = cx.sorts[symbol] = t.SortDefinition(definition.span, symbol, sort)
    return declared


def _constant(cx: Context, keyword: s.Word, definition: s.Definition) -> t.Declaration:
    header = definition.header
    with cx.scope:
        parameters = statics.binders(cx, header.items, bare_sorts=True) if header.items else None
    sort: t.Sort
    if keyword.text.startswith("abs"):
        name = _ABSTRACT_SORTS.get(keyword.text) or keyword.text.removeprefix("abs")
        sort = t.SortName(keyword.span, name, None)
    elif header.result and isinstance(definition.body, s.Literal | None):
        sort = statics.sort(cx, header.result)
    else:
        raise fault("syntax-unexpected", definition, f"expected `{keyword.text} name: sort`")
    symbol = cx.symbol(word_of(definition.name))
    _bind(cx, symbol)
    return t.StaticConstant(definition.span, symbol, parameters, sort)


def _definitions(
    cx: Context, base_sort: str | None, definitions: Sequence[s.Definition]
) -> list[t.StaticDefinition]:
    resolved = []
    for each in definitions:
        assert each.body
        symbol = cx.defining = cx.symbol(word_of(each.name))
        sort: t.Sort | None = t.SortName(each.name.span, base_sort, None) if base_sort else None
        if each.header.result:
            sort = statics.sort(cx, each.header.result)
        body = statics.abstraction(cx, each.header.items, each.body)
        cx.defining = None
        resolved.append(t.StaticDefinition(each.span, symbol, sort, body))
    for definition in resolved:
        _bind(cx, definition.symbol)
    return resolved


def data_types(cx: Context, declaration: s.DataTypes) -> list[t.Declaration]:
    keyword, written = declaration.keyword.text, declaration.types
    for each in written:
        if each.chooser:
            raise fault("syntax-unexpected", each.chooser[0], "expected `=`")
    cx.distinct((each.name for each in written), "this declaration")
    cx.distinct((one.name for each in written for one in each.constructors), "this declaration")
    if keyword == "datasort":
        return [_data_sorts(cx, declaration)]
    symbols = [cx.symbol(each.name) for each in written]
    for symbol in symbols:
        _bind(cx, symbol)
    linear = keyword in ("datavtype", "dataviewtype", "dataview")
    # Each name of a `where` is in scope in the next.
    definitions = [_definitions(cx, None, [each])[0] for each in declaration.definitions]
    types = []
    for symbol, each in zip(symbols, written, strict=True):
        with cx.scope:
            parameters = statics.binders(cx, each.parameters, bare_sorts=True)
            constructors = [_constructor(cx, one) for one in each.constructors]
        _bind_constructors(cx, constructors)
        types.append(t.DataType(each.span, symbol, parameters, constructors))
    proof = keyword in ("dataprop", "dataview")
    return [t.DataTypes(declaration.span, linear, proof, types, definitions)]


def _data_sorts(cx: Context, declaration: s.DataTypes) -> t.Declaration:
    symbols = [cx.declare("sort", each.name) for each in declaration.types]
    sorts = []
    for symbol, each in zip(symbols, declaration.types, strict=True):
        if each.parameters or any(one.quantifiers or one.indices for one in each.constructors):
            raise fault("syntax-unexpected", each.name, "a `datasort` has no parameters or indices")
        constructors = []
        for one in each.constructors:
            fields = arguments_of(one.fields)[0] if one.fields else ()
            constructor = cx.symbol(one.name)
            _bind(cx, constructor)
            constructors.append((constructor, [statics.sort(cx, field) for field in fields]))
        sorts.append((symbol, constructors))
    return t.DataSorts(declaration.span, sorts)


def _constructor(cx: Context, written: s.Constructor) -> t.Constructor:
    with cx.scope:
        quantifiers = [statics.quantifier(cx, each) for each in written.quantifiers]
        indices = None
        if written.indices:
            indices = [statics.static(cx, index) for index in arguments_of(written.indices)[0]]
        items, proofs = arguments_of(written.fields) if written.fields else ((), 0)
        fields = [statics.static(cx, item) for item in items]
    symbol = cx.symbol(written.name)
    return t.Constructor(written.span, symbol, quantifiers, indices, fields, proofs)


def _bind_constructors(cx: Context, constructors: Sequence[t.Constructor]) -> None:
    for constructor in constructors:
        earlier = cx.scope.find(("value", constructor.symbol.name))
        is_own = not constructor.span.source.in_library
        if is_own and isinstance(earlier, t.Symbol) and cx.is_constructor(earlier):
            constructor.hides = earlier
        cx.constructors.add(constructor.symbol)
        cx.scope.bind(("value", constructor.symbol.name), constructor.symbol)


def exceptions(cx: Context, declaration: s.Exceptions) -> list[t.Declaration]:
    constructors = [_constructor(cx, each) for each in declaration.constructors]
    _bind_constructors(cx, constructors)
    return [t.ExceptionDeclaration(each.span, each) for each in constructors]
