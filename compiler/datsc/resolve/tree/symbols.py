"""Names, and what all nodes share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from datsc.diagnostics.source import Span

if TYPE_CHECKING:
    from datsc.resolve.tree.declarations import Assume, Declaration, Implement


class LibraryEntry(Protocol):
    """The library's declarations for one symbol, parsed and resolved when first asked for."""

    def declaration(self) -> Declaration:
        """The declaration that binds the symbol; the same object for all that it binds."""

    def implementations(self) -> Sequence[Implement | Assume]:
        """Every `implement` or `assume` of the symbol, in source order."""


class Library(Protocol):
    """The library's own meaning of a name, whatever the program has shadowed."""

    def value(self, name: str) -> Symbol: ...

    def statics(self, name: str) -> tuple[Symbol, ...]: ...


@dataclass(eq=False, repr=False, slots=True)
class Symbol:
    """One binding of a name: a sort, a static or a value."""

    name: str
    span: Span
    entry: LibraryEntry | None = None  # set for the library's top-level names


@dataclass(eq=False, repr=False)
class Node:
    """Anything with a place in the source."""

    span: Span


@dataclass(eq=False, repr=False)
class Invalid(Node):
    """Stands for a sort, static, pattern or expression that could not be resolved."""

    symbols: Sequence[Symbol] = ()  # what it binds as a pattern, or mentions as an expression
