"""Patterns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from datsc.resolve.tree.statics import Binder, Static
from datsc.resolve.tree.symbols import Invalid, Node, Symbol


@dataclass(eq=False, repr=False)
class Constant(Node):
    """A literal, as an expression or a pattern. `~1` in a pattern is one.

    A char is a one-character string. In chars and strings, a byte that is not part of valid
    UTF-8 is a lone surrogate, as with Python's "surrogateescape".
    """

    type: Literal["int", "lint", "llint", "uint", "ulint", "ullint"] | Scalar
    value: int | float | bool | str
    defined_as: str = ""  # the `#define` whose whole body it is


Scalar: TypeAlias = Literal["bool", "char", "string", "float", "double", "ldouble"]


@dataclass(eq=False, repr=False)
class Wildcard(Node):
    """`_`, as a pattern or as an expression."""


@dataclass(eq=False, repr=False)
class Variable(Node):
    """`x`, or `x as inner`. A constructor's name with no parentheses is one too."""

    symbol: Symbol
    inner: Pattern | None = None
    shadows_constructor: bool = False


@dataclass(eq=False, repr=False)
class ConstructorPattern(Node):
    """`C{statics}(proofs | items)`; `C _` has None for its items."""

    constructor: Symbol
    mode: Literal["", "~", "@"]
    statics: Sequence[Binder | None]  # all groups, in order; None is a `{..}`
    items: Sequence[Pattern] | None


@dataclass(eq=False, repr=False)
class LabelPattern(Node):
    """`.label(items)`, in a `case` on a role's `offer()`."""

    label: str
    items: Sequence[Pattern]


@dataclass(eq=False, repr=False)
class RecordPattern(Node):
    """A tuple or record; `()` has no fields, and `...` makes it partial."""

    fields: Sequence[tuple[str, Pattern]]
    proofs: int
    partial: bool = False


@dataclass(eq=False, repr=False)
class OpenPattern(Node):
    """`[m: int] inner`"""

    binders: Sequence[Binder]
    inner: Pattern


@dataclass(eq=False, repr=False)
class TypedPattern(Node):
    """`inner: type`"""

    inner: Pattern
    type: Static


Pattern: TypeAlias = (
    Constant
    | Wildcard
    | Variable
    | ConstructorPattern
    | LabelPattern
    | RecordPattern
    | OpenPattern
    | TypedPattern
    | Invalid
)
