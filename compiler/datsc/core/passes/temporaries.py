"""Inlines the temporaries that the checker made for operands, where the order stays the same."""

from __future__ import annotations

from collections import Counter

from datsc.core import ir
from datsc.core.passes.arguments import first_reads
from datsc.core.traverse import as_block, rebuild, rebuild_program, used_locals, walk

# Any other name is the programmer's, and stays.
_TEMPORARY = "value"


def forward_temporaries(program: ir.Program) -> ir.Program:
    whole = as_block(program)
    uses = Counter(used_locals(whole))
    taken = {node.local for node in walk(whole) if isinstance(node, ir.Get) and node.moves}
    moved: dict[ir.Local, ir.Expression] = {}

    def kept_statements(block: ir.Block) -> list[ir.Statement]:
        kept: list[ir.Statement] = []
        reads, _ = first_reads(block.result)
        for statement in reversed(block.statements):
            match statement:
                case ir.Bind(ir.Anything(ir.Local(name) as local), value) if (
                    name == _TEMPORARY
                    and local in reads
                    and uses[local] == 1
                    and (local in taken or not local.owns)
                ):
                    moved[local] = value
                    reads[reads.index(local) :] = first_reads(value)[0]
                case ir.Bind(_, value):
                    kept.append(statement)
                    reads, _ = first_reads(value)
                case _:
                    kept.append(statement)
                    reads = []
        return kept[::-1]

    def rewrite(node: ir.Expression) -> ir.Expression:
        if isinstance(node, ir.Get) and node.local in moved:
            return rewrite(moved[node.local])
        if isinstance(node, ir.Block):
            node = ir.Block(kept_statements(node), node.result)
        return rebuild(node, rewrite)

    return rebuild_program(program, rewrite)
