"""Copies a function so that its body can replace a call. Matches must have been lowered."""

from __future__ import annotations

from dataclasses import replace

from datsc.core import ir
from datsc.core.traverse import bound_by, rebuild, substitute, walk


def clone(function: ir.Lambda, call: ir.Site) -> tuple[ir.Lambda, dict[ir.Local, ir.Local]]:
    """A copy that binds new variables, and the new variable for each old one."""
    fresh = {local: replace(local) for node in walk(function) for local in bound_by(node)}

    def pattern(old: ir.Pattern) -> ir.Pattern:
        if isinstance(old, ir.Unpack | ir.Deconstruct):
            return replace(old, items=[pattern(item) for item in old.items])
        assert isinstance(old, ir.Anything)
        return ir.Anything(old.local and fresh[old.local])

    def statement(old: ir.Statement) -> ir.Statement:
        if isinstance(old, ir.Define):
            return ir.Define([(fresh[local], inner) for local, inner in old.functions])
        return ir.Bind(pattern(old.pattern), old.value, old.site)

    copy = substitute(function, {old: ir.Get(new) for old, new in fresh.items()})
    for node in walk(copy):  # `substitute` made each of these, so none is shared
        if isinstance(node, ir.Lambda | ir.Iterate):
            node.parameters = [fresh[parameter] for parameter in node.parameters]
        elif isinstance(node, ir.Block):
            node.statements = [statement(old) for old in node.statements]
        elif isinstance(node, ir.Try):
            node.clauses = [replace(old, pattern=pattern(old.pattern)) for old in node.clauses]
    assert isinstance(copy, ir.Lambda)
    copy.body = _inside(copy.body, call)
    return copy, fresh


def _inside(node: ir.Expression, call: ir.Site) -> ir.Expression:
    """A failure in the code of the library is reported at the call."""
    if isinstance(node, ir.Lambda):
        return node
    node = rebuild(node, lambda child: _inside(child, call))
    if isinstance(node, ir.Call | ir.Primitive | ir.Raise) and node.site.span.source.in_library:
        node.site = call
    return node
