"""A `primplement` has no place for a metric. It may still call itself on a part of an argument."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from datsc.check.state.walks import descendants, without_statics
from datsc.check.terms.rewriting import is_linear, under_binders
from datsc.check.terms.terms import Fun, Term
from datsc.resolve import tree


def is_structural(node: tree.Implement, type: Term) -> bool:
    """Whether, for one parameter, each use of the proof in its own body passes a part of it."""
    body, function = node.body, under_binders(type)
    if not isinstance(body, tree.Lambda) or not isinstance(function, Fun):
        return False
    inner = list(descendants(body))
    calls = {without_statics(call.function): call for call in inner if isinstance(call, tree.Call)}
    overloaded = [each for each in inner if isinstance(each, tree.Overloaded)]
    if any(symbol is node.target.symbol for each in overloaded for symbol, _ in each.candidates):
        return False
    names = [name for name in inner if isinstance(name, tree.Name)]
    uses = [calls.get(name) for name in names if name.symbol is node.target.symbol]
    for at, (pattern, parameter) in enumerate(
        zip(body.parameters, function.parameters, strict=False)
    ):
        # What is linear or lent may be changed, and so grow, before it is matched.
        if parameter.mode or is_linear(parameter.type):
            continue
        parts = _parts(pattern, inner)
        if all(
            use and parts.intersection(map(_symbol, use.arguments[at : at + 1])) for use in uses
        ):
            return True
    return False


def _symbol(node: tree.Node) -> tree.Symbol | None:
    return node.symbol if isinstance(node, tree.Name) else None


def _parts(parameter: tree.Pattern, body: Sequence[tree.Node]) -> set[tree.Symbol]:
    """The variables that a constructor's pattern binds to a part of the parameter."""
    whole = parameter.inner if isinstance(parameter, tree.TypedPattern) else parameter
    own = {whole.symbol} if isinstance(whole, tree.Variable) else set()
    parts = set(_fields(whole))
    for subject, pattern in sorted(_matches(body), key=lambda match: match[1].span.start):
        if _symbol(subject) in own or _symbol(subject) in parts:
            parts.update(_fields(pattern))
    return parts


def _fields(pattern: tree.Pattern) -> Iterator[tree.Symbol]:
    if isinstance(pattern, tree.ConstructorPattern):
        yield from (each.symbol for each in descendants(pattern) if isinstance(each, tree.Variable))


def _matches(body: Sequence[tree.Node]) -> Iterator[tuple[tree.Expression, tree.Pattern]]:
    """Each pattern with its subject. A tuple that is written out is matched field by field."""
    pairs: list[tuple[tree.Expression, tree.Pattern]] = []
    for node in body:
        if isinstance(node, tree.Case):
            pairs += [(node.subject, clause.pattern) for clause in node.clauses]
        elif isinstance(node, tree.Values):
            pairs += [(value, pattern) for pattern, value in node.bindings]
    for subject, pattern in pairs:
        if isinstance(subject, tree.Record) and isinstance(pattern, tree.RecordPattern):
            values = dict(subject.fields)
            yield from ((values[name], field) for name, field in pattern.fields if name in values)
        else:
            yield subject, pattern
