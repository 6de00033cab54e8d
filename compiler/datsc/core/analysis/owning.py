"""Which expressions give a value that a failure would have to cancel."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.core import ir
from datsc.core.traverse import children, is_taken_late, moves, root_of, tails


def gives_owned(node: ir.Expression) -> bool:
    """Whether the value is owned, and may have an end or a resource inside."""
    if root_of(node):
        return moves(node)
    match node:
        case ir.Call() | ir.Primitive() if node.type:
            return node.type.result.holds
        case ir.Primitive() | ir.Tuple() | ir.Construct() | ir.Field() | ir.GetSlot():
            return True in [gives_owned(part) for part in children(node)]
        case ir.Lambda():
            return bool(node.owns)
        case ir.Block():
            return gives_owned(node.result)
        case ir.If():
            return gives_owned(node.then) or gives_owned(node.otherwise)
        case ir.Match():
            return True in [gives_owned(clause.body) for clause in node.clauses]
        case ir.Try():
            return True in [gives_owned(x) for x in (node.body, *[c.body for c in node.clauses])]
        case ir.Iterate():
            return True in [gives_owned(tail) for tail in tails(node.result or node.body)]
    return False


def named(name: str, value: ir.Expression, site: ir.Site) -> tuple[ir.Bind, ir.Get]:
    """A new variable for a value, and the read that stands for the value afterwards."""
    local, root = ir.Local(name), root_of(value)
    if gives_owned(value):
        local.role, local.holds = "owner", True
    elif root and root.role != "plain":
        local.role, local.holds = "borrower", True
    return ir.Bind(ir.Anything(local), value, site), ir.Get(local, local.owns)


def can_stand_for(value: ir.Expression, local: ir.Local) -> bool:
    """Whether putting the value in the place of the variable leaves its owner the same."""
    if local.role == "borrower":
        return not gives_owned(value)
    if local.role == "heir":
        return isinstance(value, ir.Get) and value.local.owns
    if isinstance(value, ir.Get) and value.local.holds:
        return local.owns and value.moves
    root = root_of(value)
    return not gives_owned(value) and not (local.owns and root and root.holds)


def bindings(
    locals_: Sequence[ir.Local], operands: Sequence[ir.Expression], site: ir.Site
) -> list[ir.Statement]:
    """Binds the operands of a call in order, and those that it takes late after the others."""
    pairs = sorted(zip(locals_, operands, strict=True), key=lambda pair: waits(pair[1]))
    return [ir.Bind(ir.Anything(local), operand, site) for local, operand in pairs]


def waits(operand: ir.Expression) -> bool:
    """Whether binding this operand early would move a value that a later one still borrows."""
    return is_taken_late(operand) and gives_owned(operand)


def generic_cells(nodes: Sequence[ir.Expression]) -> set[ir.Local]:
    """The `&` parameters that are emptied, though some callers may pass a plain value.

    Such a caller's handler may read the variable again, so its value has to stay.
    """
    emptied = {node.local for node in nodes if isinstance(node, ir.Set) and ir.vacates(node.value)}
    return {
        cell
        for node in nodes
        if isinstance(node, ir.Lambda)
        for cell in emptied.intersection(node.parameters)
        if cell.storage == "cell" and not (cell.type and cell.type.has_end)
    }
