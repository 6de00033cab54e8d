"""Reachability and cycles in directed graphs."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> set[Node]:
    found = set(roots)
    pending = list(found)
    while pending:
        for successor in successors(pending.pop()):
            if successor not in found:
                found.add(successor)
                pending.append(successor)
    return found


def components(graph: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The strongly connected components, by Tarjan's method, each in order of discovery.

    Edges to nodes that are not keys are ignored.
    """
    found: list[list[Node]] = []
    stack: list[Node] = []
    position: dict[Node, int] = {}  # index on the stack, or too large once the node has a component

    def visit(node: Node) -> int:
        lowest = start = position[node] = len(stack)
        stack.append(node)
        for successor in graph[node]:
            if successor in graph:
                reached = position[successor] if successor in position else visit(successor)
                lowest = min(lowest, reached)
        if lowest == start:
            found.append(stack[start:])
            position.update(dict.fromkeys(stack[start:], len(graph)))
            del stack[start:]
        return lowest

    for node in graph:
        if node not in position:
            visit(node)
    return found
