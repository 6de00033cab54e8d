"""Turns a function's tail calls to itself into `Recur`."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.core import ir
from datsc.core.traverse import callee, rebuild, rebuild_program, rewrite_tails, with_body


def make_loops(program: ir.Program) -> ir.Program:
    program = rebuild_program(program, _rewrite)
    program.statements = _statements(program.statements)
    return program


def _rewrite(node: ir.Expression) -> ir.Expression:
    node = rebuild(node, _rewrite)
    if isinstance(node, ir.Block):
        node.statements = _statements(node.statements)
    return node


def _statements(statements: Sequence[ir.Statement]) -> list[ir.Statement]:
    return [
        ir.Define([(local, _loop(local, function)) for local, function in statement.functions])
        if isinstance(statement, ir.Define)
        else statement
        for statement in statements
    ]


def _loop(name: ir.Local, function: ir.Lambda) -> ir.Lambda:
    def recur(tail: ir.Expression) -> ir.Expression:
        if isinstance(tail, ir.Call) and callee(tail) is name:
            return ir.Recur(tail.arguments)
        return tail

    return with_body(function, rewrite_tails(function.body, recur))
