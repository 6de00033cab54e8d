"""A list of Python statements that keeps itself flat."""

from __future__ import annotations

import ast

from datsc.emit.nodes import EXITS, negate

# An arm that is no taller than this stays under its test, as in the source.
_COMFORTABLE_HEIGHT = 2


class Suite:
    def __init__(self) -> None:
        self.statements: list[ast.stmt] = []
        self.height = 0  # levels of indentation inside
        self.exits = False  # control never reaches the end, so nothing more is added

    def add(self, statement: ast.stmt, *inner: Suite, exits: bool = False) -> None:
        """`inner` are the suites that a compound statement contains."""
        if not self.exits:
            self.statements.append(statement)
            self.height = max([self.height, *[suite.height + 1 for suite in inner]])
            self.exits = exits or isinstance(statement, EXITS)

    def extend(self, other: Suite) -> None:
        if not self.exits:
            self.statements += other.statements
            self.height = max(self.height, other.height)
            self.exits = other.exits

    def body(self) -> list[ast.stmt]:
        return self.statements or [ast.Pass()]

    def branch(self, test: ast.expr, then: Suite, otherwise: Suite) -> None:
        """Adds an `if`. After an arm that exits, the other one needs no indentation."""
        if then.exits and otherwise.exits:
            swap = then.height > max(otherwise.height, _COMFORTABLE_HEIGHT)
        else:
            swap = otherwise.exits or (not then.statements and bool(otherwise.statements))
        if swap:
            test, then, otherwise = negate(test), otherwise, then
        if then.exits:
            self.add(ast.If(test, then.statements, []), then)
            self.extend(otherwise)
        else:
            self.add(ast.If(test, then.body(), otherwise.statements), then, otherwise)
