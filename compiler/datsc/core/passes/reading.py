"""In a program with threads, a read that has to wait for input lets the other threads go on."""

from __future__ import annotations

from datsc.core import ir
from datsc.core.analysis.primitives import STARTS_THREAD
from datsc.core.traverse import as_block, rebuild, rebuild_program, walk

# How much input each read needs before it can finish.
_WANTED = {
    "rt#files.read_byte": "byte",
    "rt#files.read_line": "line",
    "rt#files.read_int": "number",
    "rt#files.read_float": "number",
    "rt#files.read_rest": "rest",
}


def await_input(program: ir.Program) -> ir.Program:
    """Not for a `--library` module, where it would make the exports that read `async`."""
    names = {node.name for node in walk(as_block(program)) if isinstance(node, ir.Primitive)}
    if program.main is None or "rt#files.stdin" not in names or names.isdisjoint(STARTS_THREAD):
        return program
    return rebuild_program(program, _awaiting)


def _awaiting(node: ir.Expression) -> ir.Expression:
    node = rebuild(node, _awaiting)
    if isinstance(node, ir.Primitive) and node.name in _WANTED:
        wanted = ir.Constant(_WANTED[node.name])
        file = ir.Primitive("prim#readable", [*node.arguments, wanted], node.site)
        return ir.Primitive(node.name, [file], node.site, node.type)
    return node
