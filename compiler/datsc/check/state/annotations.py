"""The types that the IR will carry. They are erased last, when every unknown has been solved."""

from __future__ import annotations

from datsc.check.state.facts import Facts
from datsc.check.terms.rewriting import may_be_linear, refined
from datsc.check.terms.terms import Fun, Term, Var
from datsc.core import ir


class Annotations:
    """Notes only what may involve a linear value."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self.locals: dict[ir.Local, list[Term]] = {}  # each type that it has, from its first
        # The types of the `&` parameters that each cell is passed as. If one has room for an end,
        # the callee may keep one there for a while.
        self.lent_as: dict[ir.Local, list[Term]] = {}
        self.emptied: set[ir.Local] = set()  # `&` parameters that give nothing linear back
        self.signatures: dict[ir.Call | ir.Primitive | ir.Lambda, Term] = {}
        self.outputs: set[Var] = set()  # what a call's `#[...]` was opened to

    def _as_known(self, type: Term) -> Term:
        """What a pattern has shown about a type variable is forgotten when its branch ends."""
        return refined(type) if self._facts.equalities else type

    def local(self, local: ir.Local, type: Term, *, owns: bool, first: Term | None = None) -> None:
        """`first` is its type where it is bound, if that may differ."""
        if local not in self.locals:
            local.role = "owner" if owns else "borrower"
            self.locals[local] = [self._as_known(first)] if first else []
        self.locals[local].append(self._as_known(type))

    def temporary(self, name: str, type: Term, *, owns: bool = True) -> ir.Local:
        local = ir.Local(name)
        if may_be_linear(type):
            self.local(local, type, owns=owns)
        return local

    def signature(self, code: ir.Expression, function: Fun) -> None:
        if isinstance(code, (ir.Call, ir.Primitive, ir.Lambda)) and involves_linear(function):
            self.signatures[code] = self._as_known(function)

    def retyping(self, mark: ir.Primitive, function: Fun) -> None:
        self.signatures[mark] = self._as_known(function)


def involves_linear(function: Fun) -> bool:
    if function.arrow.kind != "plain" or may_be_linear(function.result):
        return True
    for parameter in function.parameters:
        if may_be_linear(parameter.type) or (parameter.after and may_be_linear(parameter.after)):
            return True
    return False
