"""Looks ahead in the resolved tree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from datsc.resolve import tree


def descendants(root: tree.Node) -> Iterator[tree.Node]:
    """The node and all that is under it, in no particular order."""
    pending: list[object] = [root]
    while pending:
        item = pending.pop()
        if isinstance(item, tree.Node):
            yield item
            pending += vars(item).values()
        elif type(item) is list or type(item) is tuple:
            pending += item


def mentioned_symbols(root: tree.Node) -> set[tree.Symbol]:
    if isinstance(root, tree.Name):
        return {root.symbol}
    found: set[tree.Symbol] = set()
    for node in descendants(root):
        if isinstance(node, tree.Name):
            found.add(node.symbol)
        elif isinstance(node, tree.Invalid):
            found.update(node.symbols)
    return found


def without_statics(node: tree.Expression) -> tree.Expression:
    while type(node) is tree.StaticArguments or type(node) is tree.TemplateArguments:
        node = node.function
    return node


def with_head(node: tree.Expression, head: tree.Expression) -> tree.Expression:
    """Another function, with the same static arguments."""
    if isinstance(node, (tree.StaticArguments, tree.TemplateArguments)):
        return replace(node, function=with_head(node.function, head))
    return head


def without_fields(node: tree.Expression) -> tree.Expression:
    while type(node) is tree.Select:
        node = node.target
    return node
