"""Resolves a `datasession`: finds the faults in its form, then resolves what it stands for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from datsc.diagnostics.report import CompileError, Diagnostic, Related
from datsc.resolve import session_expansion as expansion
from datsc.resolve import statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, arguments_of, fault, ungrouped, word_of
from datsc.resolve.session_expansion import SIDES, Label, Parameter, Protocol
from datsc.syntax import surface as s

# With a side's prefix, each of these is an operation of the library.
_OPERATIONS = ("send", "recv", "close", "create", "nil_wait", "nil_close")

Resolver = Callable[[Context, Sequence[s.Declaration]], list[t.Declaration]]


def data_session(cx: Context, declaration: s.DataTypes, resolve: Resolver) -> list[t.Declaration]:
    errors, start = cx.report.errors, len(cx.references)
    plain: list[s.Declaration] = []
    protocols = []
    for written in _without_repeats(cx, declaration.types):
        parameters = _parameters(cx, written)
        plain.append(expansion.abstract_type(written.name, parameters))
        if protocol := _protocol(cx, written, parameters):
            protocols.append(protocol)
    body = resolve(cx, plain)
    for constant in body:
        if isinstance(constant, t.StaticConstant) and constant.span.source.in_library:
            # The library's other meanings of the name may be defined in terms of this one.
            cx.scope.bind(("static", constant.symbol.name), constant.symbol)
    resolved = len(plain)
    if declaration.definitions:
        span = declaration.span
        plain.append(s.Statics(span, s.Word(span, "stadef"), (), declaration.definitions))
    for protocol in protocols:
        plain += [expansion.tags(protocol), expansion.reader(protocol)]
        plain += [expansion.chooser(protocol, label) for label in protocol.labels]
    body += resolve(cx, plain[resolved:])
    # The expansion repeats some of what was written, and names things that were not.
    uses = [(span, symbol) for span, symbol in cx.references[start:] if span.text == symbol.name]
    cx.references[start:] = dict(reversed(uses)).items()
    faulty = cx.report.errors > errors
    if faulty:
        _excuse_names(cx, declaration)
    text = expansion.as_text(plain, declaration)
    return [t.Sessions(declaration.span, (), body, plain_text=text, faulty=faulty)]


def _without_repeats(cx: Context, types: Sequence[s.DataType]) -> list[s.DataType]:
    """Protocols and labels share one set of names, since the same prefixes go before both."""
    seen: dict[str, tuple[s.Word, str]] = {}

    def is_new(name: s.Word, kind: str) -> bool:
        first, first_kind = seen.setdefault(name.text, (name, kind))
        if first is not name:
            message = f"the {kind} `{name.text}` appears twice in this datasession"
            if kind != first_kind:
                message = f"the label `{name.text}` has the name of a protocol"
            related = (Related(first.span, f"the {first_kind} `{name.text}` is declared here"),)
            cx.report.add(Diagnostic("name-duplicate", name.span, message, related=related))
        return first is name

    return [
        replace(each, constructors=[c for c in each.constructors if is_new(c.name, "label")])
        for each in [each for each in types if is_new(each.name, "protocol")]
    ]


def _parameters(cx: Context, written: s.DataType) -> list[Parameter]:
    parameters = []
    for item in (item for group in written.parameters for item in group.items):
        name, sort = None, item
        if isinstance(item, s.Annotated):
            name, sort = word_of(item.term), item.type
        resolved = statics.sort(cx, sort)
        if isinstance(resolved, t.SortName) and resolved.variance:
            message = f"the protocol {written.name.text} cannot have a variance"
            cx.error("type-variance", sort, message, f"help: remove the `{resolved.variance}`")
            sort = s.Word(sort.span, resolved.name)
        parameters.append(Parameter(name, sort, _base_sort(cx, resolved) or sort))
    cx.distinct((each.name for each in parameters if each.name), "these parameters")
    return parameters


def _base_sort(cx: Context, sort: t.Sort) -> s.Word | None:
    """The sort that a subset sort, such as `nat`, is a part of. None for any other."""
    span, is_subset = sort.span, False
    while True:
        if isinstance(sort, t.SortSubset):
            sort, is_subset = sort.base, True
        if not isinstance(sort, t.SortName):
            return None
        symbol = sort.symbol
        declared = symbol.entry.declaration() if symbol and symbol.entry else cx.sorts.get(symbol)
        if not isinstance(declared, t.SortDefinition):
            return s.Word(span, sort.name) if is_subset else None
        sort = declared.sort


def _protocol(cx: Context, written: s.DataType, parameters: Sequence[Parameter]) -> Protocol | None:
    name, chooser = written.name, written.chooser
    if chooser is None or chooser[0].text != "by" or chooser[1].text not in SIDES:
        place = name if chooser is None else chooser[chooser[0].text == "by"]
        message = f"the protocol {name.text} must say which side chooses its labels"
        hint = "help: before the `=`, write `by chneg` for the client or `by chpos` for the server"
        cx.error("protocol-chooser", place, message, hint)
        return None
    labels = []
    for each in written.constructors:
        try:
            labels.append(_label(name.text, parameters, each))
        except CompileError as error:
            cx.report.add(error.diagnostic)
    for word in (name, *[label.written.name for label in labels]):
        if word.text in _OPERATIONS:
            message = f"the names made from `{word.text}` hide the library's operation on channels"
            notes = ("help: choose a longer name",)
            warning = Diagnostic("name-hides-operation", word.span, message, notes=notes)
            cx.report.add(warning._replace(severity="warning"))
    return Protocol(name, parameters, chooser[1], labels)


def _label(protocol: str, parameters: Sequence[Parameter], written: s.Constructor) -> Label:
    name, count = written.name.text, len(parameters)
    # Found here, this fault costs one label. In the expansion it would cost all the tags.
    for names, sort in (group for each in written.quantifiers for group in each.groups):
        for bound in names if sort else ():
            word_of(bound)
    indices = arguments_of(written.indices)[0] if written.indices else ()
    if not indices and all(each.name for each in parameters):
        indices = [each.name for each in parameters if each.name]
    if len(indices) != count:
        message = (
            f"the protocol {protocol} takes {count} argument{'s' * (count != 1)}, "
            f"and its label {name} gives {len(indices)}"
        )
        raise fault("type-arity", written.indices or written.name, message)
    if written.fields is None or isinstance(ungrouped(written.fields), s.Parens):
        message = f"what follows the label {name} must be one session type"
        hint = "help: write `of nil` to end the session, or steps as in `of snd(int) :: nil`"
        raise fault("protocol-continuation", written.fields or written.name, message, hint)
    return Label(written, indices, written.fields)


def _excuse_names(cx: Context, declaration: s.DataTypes) -> None:
    """The uses of what a faulty declaration failed to declare are not faults of their own."""
    for each in declaration.types:
        for name in (each.name, *[label.name for label in each.constructors]):
            cx.lost.update(sides.chooser_prefix + name.text for sides in SIDES.values())
