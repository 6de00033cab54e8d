"""Evaluates the operands of one operation in order, naming those that a failure must cancel."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.linear.places import Place
from datsc.check.state.containment import may_hold_channel
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition, Typed
from datsc.check.terms.rewriting import is_linear
from datsc.core import ir
from datsc.core.build import block, bound
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def can_fail(cx: Context, node: tree.Expression) -> bool:
    if isinstance(node, tree.Name):  # a template that is no function runs at each use
        named = cx.names.values.get(node.symbol)
        return isinstance(named, Definition) and not named.is_function
    return not isinstance(node, tree.Constant | tree.Lambda | tree.Wildcard)


def last_risk(cx: Context, nodes: Sequence[tree.Expression]) -> int:
    """The position of the last operand that can fail, or -1."""
    return max([position for position, node in enumerate(nodes) if can_fail(cx, node)], default=-1)


def _is_settled(code: ir.Expression) -> bool:
    """Whether the code gives the same value whenever it runs."""
    if isinstance(code, ir.Get):
        return code.local.storage == "value"
    return isinstance(code, ir.Constant | ir.Lambda | ir.Address)


class Operands:
    """Add operands in the order of their evaluation, which need not be that of their positions."""

    def __init__(self, cx: Context, span: Span) -> None:
        self.cx = cx
        self.span = span
        self.statements: list[ir.Statement] = []
        self._codes: dict[int, ir.Expression] = {}
        self._temporaries = len(cx.mode.frame.temporaries)

    def add(self, position: int, typed: Typed, *, exposed: bool = False) -> None:
        """`exposed` says that something can fail before the operation takes the operand."""
        self._codes[position] = typed.code
        if (
            exposed
            and not self.cx.mode.proof
            and may_hold_channel(typed.type)
            and is_linear(typed.type)
        ):
            self.evaluate_all()
            code = self._codes[position]
            if not isinstance(code, ir.Get):
                code = self._codes[position] = self._named(code)
            self.cx.mode.frame.temporaries.append(code.local)

    def before_reading(self, position: int, place: Place) -> None:
        """A place is read after the operands to its right, which may have assigned to it."""
        if place.variable.is_assignable and any(
            at > position and not _is_settled(code) for at, code in self._codes.items()
        ):
            self.evaluate_all()

    def evaluate_all(self) -> None:
        for position, code in self._codes.items():
            if not _is_settled(code):
                self._codes[position] = self._named(code)

    def _named(self, code: ir.Expression) -> ir.Get:
        local = ir.Local("value")
        self.statements.append(bound(local, code, self.span))
        return ir.Get(local)

    def release(self) -> None:
        """The operation now owns its operands."""
        del self.cx.mode.frame.temporaries[self._temporaries :]

    def __getitem__(self, position: int) -> ir.Expression:
        return self._codes[position]

    def around(self, operation: ir.Expression) -> ir.Expression:
        return block(self.statements, operation)
