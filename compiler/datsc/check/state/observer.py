"""What a tool may learn while a program is checked. Set `Context.observer` to be told."""

from __future__ import annotations

from typing import Protocol

from datsc.check.state.entities import Variable
from datsc.diagnostics.source import Span
from datsc.resolve.tree import Symbol


class Observer(Protocol):
    """Each method is called while the context holds the facts and the states of that point."""

    def reached(self, span: Span) -> None:
        """An expression is about to be checked."""

    def passed(self, span: Span) -> None:
        """A declaration, or the result of a block, has been checked."""

    def seen(self, variable: Variable, span: Span) -> None:
        """A variable has been declared, or is about to be used."""

    def changed(self, variable: Variable, span: Span) -> None:
        """The use of a variable has given it another type."""

    def chosen(self, symbol: Symbol, span: Span) -> None:
        """The name of a function, which may be overloaded, has this meaning."""
