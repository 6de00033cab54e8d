"""Sorts, types and indices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from datsc.resolve.tree.symbols import Invalid, Node, Symbol

if TYPE_CHECKING:
    from datsc.resolve.tree.expressions import Expression

# The sorts that no declaration defines. `storable` is the library's: linear or not, no channel.
BASE_SORTS = frozenset(
    {"int", "bool", "char", "tkind", "eff"}
    | {"type", "t@ype", "t0ype", "t0p", "prop", "storable"}
    | {"vtype", "viewtype", "vt@ype", "viewt@ype", "vt0ype", "viewt0ype", "vt0p", "view"}
)


@dataclass(eq=False, repr=False)
class SortName(Node):
    """A declared sort, or with no symbol one of `BASE_SORTS`."""

    name: str
    symbol: Symbol | None
    variance: Literal["", "+", "-"] = ""


@dataclass(eq=False, repr=False)
class SortArrow(Node):
    """`(int, int) -> bool`"""

    parameters: Sequence[Sort]
    result: Sort


@dataclass(eq=False, repr=False)
class SortSubset(Node):
    """`{n: int | n >= 0}` in a `sortdef`."""

    symbol: Symbol
    base: Sort
    guards: Sequence[Static]


Sort: TypeAlias = SortName | SortArrow | SortSubset | Invalid


@dataclass(eq=False, repr=False)
class Binder(Node):
    """`n: nat`. A type's parameter may lack its name, and an `implement`'s its sort."""

    symbol: Symbol | None
    sort: Sort | None


@dataclass(eq=False, repr=False)
class Quantifier(Node):
    """What stands between `{}` or `[]`; `[n > 0]` has guards alone."""

    binders: Sequence[Binder]
    guards: Sequence[Static]
    skips: bool = False  # `{..}` or `{...}` in an `implement`, which leaves one group unnamed


@dataclass(eq=False, repr=False)
class Arrow(Node):
    """The tags of `-<cloref1>`, `=<...>` or `:<...>` as written, such as "!exn" or "lin"."""

    tags: Sequence[str]


@dataclass(eq=False, repr=False)
class StaticName(Node):
    """A variable, or the constants of this name in scope, latest first: statics overload."""

    name: str
    symbols: Sequence[Symbol]


@dataclass(eq=False, repr=False)
class StaticInt(Node):
    """An integer, or a character's code."""

    value: int


@dataclass(eq=False, repr=False)
class StaticHole(Node):
    """`_`"""


@dataclass(eq=False, repr=False)
class StaticApply(Node):
    """`f(a, b)`, `f a` and every operator but `->`, `!`, `&`, `>>` and `?`."""

    head: Static
    arguments: Sequence[Static]


@dataclass(eq=False, repr=False)
class StaticLambda(Node):
    """`lam (a: type) => body`, and the parameters of a `typedef`, `stadef` or `assume`."""

    binders: Sequence[Binder]
    body: Static


@dataclass(eq=False, repr=False)
class Quantified(Node):
    """`{...} body`, `[...] body`, or `#[...] body`, whose names reach the parameters' `>>`."""

    kind: Literal["forall", "exists", "exists#"]
    quantifier: Quantifier
    body: Static


@dataclass(eq=False, repr=False)
class FunctionType(Node):
    """`(proofs | parameters) -<arrow> result`; a plain `->` or `:` has no arrow."""

    parameters: Sequence[Static]
    proofs: int  # how many parameters stand before the bar
    arrow: Arrow | None
    result: Static


@dataclass(eq=False, repr=False)
class Lent(Node):
    """A parameter's `!T`, `&T`, `!T >> U` or `&T >> U`. `U` may be `_` or hold `_`."""

    by_reference: bool
    before: Static
    after: Static | None


@dataclass(eq=False, repr=False)
class Uninitialised(Node):
    """`T?` or `T?!`. With no type it is `ptr?`, a place that waits for a value of any type."""

    type: Static | None


@dataclass(eq=False, repr=False)
class RecordType(Node):
    """A tuple (labels "0", "1", ...) or record, flat or boxed. `()` has no fields."""

    fields: Sequence[tuple[str, Static]]
    proofs: int


@dataclass(eq=False, repr=False)
class TypeOf(Node):
    """`$d2ctype(f<a>)`, the declared type of a function."""

    function: Expression


Static: TypeAlias = (
    StaticName
    | StaticInt
    | StaticHole
    | StaticApply
    | StaticLambda
    | Quantified
    | FunctionType
    | Lent
    | Uninitialised
    | RecordType
    | TypeOf
    | Invalid
)
