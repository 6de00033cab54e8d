"""Expressions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from datsc.resolve.tree.patterns import Constant, Pattern, Wildcard
from datsc.resolve.tree.statics import Arrow, Binder, Quantifier, Static
from datsc.resolve.tree.symbols import Invalid, Node, Symbol

if TYPE_CHECKING:
    from datsc.resolve.tree.declarations import Declaration


@dataclass(eq=False, repr=False)
class Name(Node):
    """A variable, function or constructor."""

    symbol: Symbol


@dataclass(eq=False, repr=False)
class Overloaded(Node):
    """The meanings in scope, latest first, each with its `of N`. Nested overloads are flat."""

    name: str
    candidates: Sequence[tuple[Symbol, int]]


@dataclass(eq=False, repr=False)
class StaticArguments(Node):
    """One `{a, b}` after a function; `{..}` is "group" and `{...}` is "all"."""

    function: Expression
    arguments: Sequence[Static] | Literal["group", "all"]


@dataclass(eq=False, repr=False)
class TemplateArguments(Node):
    """`f<a><b, c>`, with the groups flattened."""

    function: Expression
    arguments: Sequence[Static]


@dataclass(eq=False, repr=False)
class Call(Node):
    """`f(proofs | arguments)`, `f x` and operators. `println!` is a `Block` of these."""

    function: Expression
    arguments: Sequence[Expression]
    proofs: int = 0
    defined_as: str = ""  # the `#define` whose whole body it is


@dataclass(eq=False, repr=False)
class ShortCircuit(Node):
    """`&&` or `andalso`; `||` or `orelse`."""

    operator: Literal["and", "or"]
    left: Expression
    right: Expression


@dataclass(eq=False, repr=False)
class Record(Node):
    """A tuple (labels "0", "1", ...) or record, in any spelling. `()` has no fields."""

    fields: Sequence[tuple[str, Expression]]
    proofs: int = 0


@dataclass(eq=False, repr=False)
class Select(Node):
    """`target.label`, with the overloads of `.label`. `r->x` selects from a `Dereference`."""

    target: Expression
    label: str
    overloads: Overloaded | None


@dataclass(eq=False, repr=False)
class Subscript(Node):
    """`target[indices]`, with the overloads of `[]`."""

    target: Expression
    indices: Sequence[Expression]
    overloads: Overloaded


@dataclass(eq=False, repr=False)
class Dereference(Node):
    """`!target`"""

    target: Expression


@dataclass(eq=False, repr=False)
class Assign(Node):
    """`target := value`, or with `swap`, `target :=: value`."""

    target: Expression
    value: Expression
    swap: bool = False


@dataclass(eq=False, repr=False)
class Annotated(Node):
    """`value: type`"""

    value: Expression
    type: Static


@dataclass(eq=False, repr=False)
class Block(Node):
    """`let`, `where`, `{...}` and `(a; b)`, where `a` is a `val () = a`. No result is `()`."""

    declarations: Sequence[Declaration]
    result: Expression | None


@dataclass(eq=False, repr=False)
class Invariant(Node):
    """`{quantifiers} .<metric>. (x: T, ...)` on a loop, or `[...] (x: T, ...)` on a join."""

    quantifiers: Sequence[Quantifier]
    metric: Sequence[Static] | None
    states: Sequence[tuple[Name, Static]]


@dataclass(eq=False, repr=False)
class If(Node):
    """`if`, and `ifcase` as a chain. An annotation on the join is dropped: joins are inferred."""

    test: Expression
    then: Expression
    otherwise: Expression | None


@dataclass(eq=False, repr=False)
class StaticIf(Node):
    """`sif`"""

    test: Static
    then: Expression
    otherwise: Expression


@dataclass(eq=False, repr=False)
class Clause(Node):
    """`| pattern when guards => body`; a guard is `test`, or `value as pattern`."""

    pattern: Pattern
    guards: Sequence[tuple[Expression, Pattern | None]]
    body: Expression | None  # None for `=/=>`, which claims that the clause cannot match
    refutation: Expression | None = None  # what follows `=/=>`, unless it is `()`


@dataclass(eq=False, repr=False)
class Case(Node):
    """`case`, `case+` or `case-`. Several subjects are one `Record`."""

    mode: Literal["", "+", "-"]
    subject: Expression
    clauses: Sequence[Clause]


@dataclass(eq=False, repr=False)
class StaticClause(Node):
    """`| constructor(binders) => body` of an `scase`."""

    constructor: Symbol
    binders: Sequence[Binder]
    body: Expression


@dataclass(eq=False, repr=False)
class StaticCase(Node):
    """`scase`"""

    subject: Static
    clauses: Sequence[StaticClause]


@dataclass(eq=False, repr=False)
class Lambda(Node):
    """`lam`, `llam`, `fix`, and what follows the name in a `fun` or an `implement`.

    A function with several parameter lists is a lambda whose body is a lambda; the innermost has
    the result and the arrow. An `implement`'s quantifiers may have binders with no sort.
    """

    quantifiers: Sequence[Quantifier]
    metric: Sequence[Static] | None
    parameters: Sequence[Pattern]
    proofs: int
    arrow: Arrow | None
    result: Static | None
    body: Expression
    linear: bool = False  # `llam`
    itself: Symbol | None = None  # `fix`
    ascribed: bool = False  # `fun f: T = lam ...`, which has no place for a metric


@dataclass(eq=False, repr=False)
class Generalised(Node):
    """`lam {a: type}: result => body`, which takes statics alone and so is no function."""

    quantifiers: Sequence[Quantifier]
    result: Static | None
    body: Expression


@dataclass(eq=False, repr=False)
class Raise(Node):
    """`$raise`"""

    exception: Expression


@dataclass(eq=False, repr=False)
class Try(Node):
    """`try body with clauses`"""

    body: Expression
    clauses: Sequence[Clause]


@dataclass(eq=False, repr=False)
class Loop(Node):
    """`while` and `for`; a `for` is a `Block` of its start and this."""

    invariant: Invariant | None
    after: Invariant | None
    test: Expression
    step: Expression | None
    body: Expression


@dataclass(eq=False, repr=False)
class Jump(Node):
    """`$break` or `$continue`"""

    kind: Literal["break", "continue"]


@dataclass(eq=False, repr=False)
class Delay(Node):
    """`$delay(body)`, or `$ldelay(body, release)`."""

    linear: bool
    body: Expression
    release: Expression | None


@dataclass(eq=False, repr=False)
class Collection(Node):
    """`$list{T}(items)` and its kin."""

    kind: Literal["list", "list_vt", "arrpsz"]
    element: Static | None
    items: Sequence[Expression]


@dataclass(eq=False, repr=False)
class Refold(Node):
    """`fold@(target)`, or with `free`, `free@(target)`."""

    target: Expression
    free: bool


@dataclass(eq=False, repr=False)
class Masked(Node):
    """`$effmask_ntm(body)` and its kin; the effects are "ntm", "exn", "ref", "wrt" or "all"."""

    effects: Sequence[str]
    body: Expression


@dataclass(eq=False, repr=False)
class Witnessed(Node):
    """`#[witnesses | value]`"""

    witnesses: Sequence[Static]
    value: Expression


Expression: TypeAlias = (
    Constant
    | Wildcard
    | Name
    | Overloaded
    | StaticArguments
    | TemplateArguments
    | Call
    | ShortCircuit
    | Record
    | Select
    | Subscript
    | Dereference
    | Assign
    | Annotated
    | Block
    | If
    | StaticIf
    | Case
    | StaticCase
    | Lambda
    | Raise
    | Try
    | Loop
    | Jump
    | Delay
    | Collection
    | Refold
    | Masked
    | Generalised
    | Witnessed
    | Invalid
)
