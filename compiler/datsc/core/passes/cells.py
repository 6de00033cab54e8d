"""Turns a cell into a plain variable once `expand` has removed every use of its address."""

from __future__ import annotations

from dataclasses import replace

from datsc.core import ir
from datsc.core.analysis.closures import Closures
from datsc.core.traverse import as_block, rebuild, rebuild_program, substitute, walk


def demote_cells(program: ir.Program) -> ir.Program:
    nodes = list(walk(as_block(program)))
    shared = Closures(program).captured | {n.local for n in nodes if isinstance(n, ir.Address)}
    assigned = {node.local for node in nodes if isinstance(node, ir.Set)}
    plain: dict[ir.Local, ir.Local] = {}

    def demoted(statement: ir.Statement) -> ir.Statement:
        match statement:
            case ir.Bind(ir.Anything(ir.Local(storage="cell") as cell)) if cell not in shared:
                plain[cell] = replace(
                    cell, storage="mutable" if cell in assigned or cell.holds else "value"
                )
                return replace(statement, pattern=ir.Anything(plain[cell]))
        return statement

    def rebind(node: ir.Expression) -> ir.Expression:
        node = rebuild(node, rebind)
        if isinstance(node, ir.Block):
            node.statements = [demoted(statement) for statement in node.statements]
        return node

    program = rebuild_program(program, rebind)
    values = {cell: ir.Get(variable) for cell, variable in plain.items()}
    return rebuild_program(program, lambda node: substitute(node, values)) if values else program
