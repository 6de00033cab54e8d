"""Pools, and for each server the function that prepares a worker."""

from __future__ import annotations

import ast

from datsc.core import ir
from datsc.core.analysis.pools import server_of
from datsc.emit import nodes
from datsc.emit.writer import Value, Writer


def pool(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    prepare = ast.Name(writer.module.pools[server_of(node)])
    given = [operand.node for operand in operands]
    return writer.effect(
        nodes.call(writer.module.external(node.name), *given, prepare), operands, node.site
    )
