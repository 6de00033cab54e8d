"""Evaluates the operands of one operation in order."""

from __future__ import annotations

from datsc.check.linear.places import Place, as_record, named
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition, Typed
from datsc.check.terms.rewriting import may_be_linear, role_of
from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def can_fail(cx: Context, node: tree.Expression) -> bool:
    if isinstance(node, tree.Name):  # a template that is no function runs at each use
        named = cx.names.values.get(node.symbol)
        return isinstance(named, Definition) and not named.is_function
    return not isinstance(node, (tree.Constant, tree.Lambda, tree.Wildcard))


def _is_settled(code: ir.Expression) -> bool:
    """Whether the code gives the same value whenever it runs."""
    if isinstance(code, ir.Get):
        return code.local.storage == "value"
    return isinstance(code, (ir.Constant, ir.Lambda, ir.Address))


class Operands:
    """Add operands in the order of their evaluation, which need not be that of their positions."""

    def __init__(self, cx: Context, span: Span) -> None:
        self.cx = cx
        self.span = span
        self.statements: list[ir.Statement] = []
        self._values: dict[int, Typed] = {}
        self._earlier = cx.mode.frame.operands

    def add(self, position: int, typed: Typed) -> None:
        self._values[position] = typed
        frame = self.cx.mode.frame
        if frame.loop and not self.cx.mode.proof and may_be_linear(typed.type):
            frame.operands += role_of(typed.type) != "exn"

    def before_reading(self, position: int, place: Place) -> None:
        """A place is read after the operands to its right, which may have assigned to it."""
        variable = place.variable
        if (variable.is_assignable or as_record(variable.type)) and any(
            at > position and not _is_settled(typed.code) for at, typed in self._values.items()
        ):
            self.evaluate_all()

    def evaluate_all(self) -> None:
        for position, typed in self._values.items():
            if not _is_settled(typed.code):
                self._name(position, "value")

    def _name(self, position: int, name: str) -> ir.Local:
        typed = self._values[position]
        statement, read = named(self.cx, name, typed, self.span)
        self.statements.append(statement)
        self._values[position] = typed.with_code(read)
        return read.local

    def hold(self, position: int) -> ir.Local:
        """Puts a linear operand in a variable that keeps it. The operation only looks at it."""
        for at, typed in self._values.items():
            if at != position and not _is_settled(typed.code):
                self._name(at, "value")
        holder = self._name(position, "subject")
        self._values[position] = self._values[position].with_code(ir.Get(holder))
        return holder

    def release(self) -> None:
        """The operation now owns its operands."""
        self.cx.mode.frame.operands = self._earlier

    def __getitem__(self, position: int) -> ir.Expression:
        return self._values[position].code

    def codes(self, start: int, end: int) -> list[ir.Expression]:
        return [self._values[position].code for position in range(start, end)]

    def around(self, operation: ir.Expression) -> ir.Expression:
        return ir.Block(self.statements, operation) if self.statements else operation
