"""The resolved tree: what the checker reads.

Operators are applications, macros are expanded, files are spliced in, and every name is a
`Symbol`, compared by identity. Each expansion of a macro binds symbols of its own. A piece whose
fault is already reported is an `Invalid`, about which the checker says nothing more.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol, TypeAlias

from datsc.diagnostics.source import Span

# The sorts that no declaration defines. `storable` is the library's: linear or not, no channel.
BASE_SORTS = frozenset(
    {"int", "bool", "char", "tkind", "eff"}
    | {"type", "t@ype", "t0ype", "t0p", "prop", "storable"}
    | {"vtype", "viewtype", "vt@ype", "viewt@ype", "vt0ype", "viewt0ype", "vt0p", "view"}
)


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


# Sorts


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


# Statics: types and indices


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
    """`T?` or `T?!`"""

    type: Static


@dataclass(eq=False, repr=False)
class RecordType(Node):
    """A tuple (labels "0", "1", ...) or record, flat or boxed. `()` has no fields."""

    fields: Sequence[tuple[str, Static]]
    proofs: int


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
    | Invalid
)


# Patterns


@dataclass(eq=False, repr=False)
class Constant(Node):
    """A literal, as an expression or a pattern. `~1` in a pattern is one.

    A char is a one-character string. In chars and strings, a byte that is not part of valid
    UTF-8 is a lone surrogate, as with Python's "surrogateescape".
    """

    type: Literal["int", "lint", "llint", "uint", "ulint", "ullint"] | Scalar
    value: int | float | bool | str


Scalar: TypeAlias = Literal["bool", "char", "string", "float", "double"]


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
    statics: Sequence[Binder]  # all groups, in order
    items: Sequence[Pattern] | None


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
    | RecordPattern
    | OpenPattern
    | TypedPattern
    | Invalid
)


# Expressions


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
    | Witnessed
    | Invalid
)


# Declarations


@dataclass(eq=False, repr=False)
class SortDefinition(Node):
    """`sortdef`"""

    symbol: Symbol
    sort: Sort


@dataclass(eq=False, repr=False)
class DataSorts(Node):
    """`datasort ... and ...`: each sort with its constructors and their arguments."""

    sorts: Sequence[tuple[Symbol, Sequence[tuple[Symbol, Sequence[Sort]]]]]


@dataclass(eq=False, repr=False)
class StaticConstant(Node):
    """`stacst`, `abstype` and their kin. `abstype t(a) = ptr` keeps nothing of its `= ptr`."""

    symbol: Symbol
    parameters: Sequence[Binder] | None
    sort: Sort  # for `absvtype`, the base sort `vtype`, and so on


@dataclass(eq=False, repr=False)
class StaticDefinition(Node):
    """`stadef`, `typedef` and their kin. The body does not see the symbol."""

    symbol: Symbol
    sort: Sort | None  # of the result, under any parameters; for `typedef`, the base sort `type`
    body: Static


@dataclass(eq=False, repr=False)
class Assume(Node):
    """`assume` or `absimpl`; `absreimpl` has no body."""

    name: StaticName
    body: Static | None


@dataclass(eq=False, repr=False)
class Constructor(Node):
    """`{quantifiers} C(indices) of (proofs | fields)`"""

    symbol: Symbol
    quantifiers: Sequence[Quantifier]
    indices: Sequence[Static] | None
    fields: Sequence[Static]
    proofs: int = 0


@dataclass(eq=False, repr=False)
class DataType(Node):
    """One type of a `DataTypes`. Its named parameters are in scope in its constructors."""

    symbol: Symbol
    parameters: Sequence[Binder]
    constructors: Sequence[Constructor]


@dataclass(eq=False, repr=False)
class DataTypes(Node):
    """`datatype ... and ... where ...`, and its kin."""

    linear: bool
    proof: bool
    types: Sequence[DataType]
    definitions: Sequence[StaticDefinition] = ()


@dataclass(eq=False, repr=False)
class ExceptionDeclaration(Node):
    """`exception`"""

    constructor: Constructor


@dataclass(eq=False, repr=False)
class Extern(Node):
    """One name of an `extern fun`, or of a `fun` in a `.sats` file, with its whole type."""

    symbol: Symbol
    kind: Literal["fun", "val", "prfun", "prval", "praxi", "castfn"]
    template: Sequence[Binder] | None  # all groups, in order; `fun{}` has an empty one
    type: Static
    external: str | None  # the string after `=`


@dataclass(eq=False, repr=False)
class Functions(Node):
    """`fun`, `fn`, `fnx`, `prfun`, `prfn` and `val rec`, with their `and`s."""

    recursive: bool
    proof: bool
    template: Sequence[Binder] | None
    functions: Sequence[tuple[Symbol, Lambda]]


@dataclass(eq=False, repr=False)
class Implement(Node):
    """`implement{a} f ...` has binders alone; `implement(a) f<list0(a)> ...` has an instance."""

    target: Name
    binders: Sequence[Binder]
    instance: Sequence[Static] | None  # flattened; None for no `<...>`, and for `<>`
    body: Expression  # a `Lambda`, if there are parameters


@dataclass(eq=False, repr=False)
class Values(Node):
    """`val`, `val+`, `val-` and `prval`, with their `and`s."""

    mode: Literal["", "+", "-"]
    proof: bool
    bindings: Sequence[tuple[Pattern, Expression]]


@dataclass(eq=False, repr=False)
class MutableVariable(Node):
    """`var`"""

    symbol: Symbol
    type: Static | None
    value: Expression | None


@dataclass(eq=False, repr=False)
class Group(Node):
    """`local ... in ... end`, or a loaded file, at the place that first loads it.

    An `assume` ends with the file, or with the `local` in whose head it stands.
    """

    head: Sequence[Declaration]
    body: Sequence[Declaration]
    is_file: bool = False


@dataclass(eq=False, repr=False)
class Sessions(Group):
    """A `datasession`: its abstract types and aliases, then each one's tags, reader and choosers.

    A tag's indices are those of its label, then what follows the label.
    """

    plain_text: str = ""  # the same declarations as source text
    faulty: bool = False  # a fault is already reported, and labels may be missing


Declaration: TypeAlias = (
    SortDefinition
    | DataSorts
    | StaticConstant
    | StaticDefinition
    | Assume
    | DataTypes
    | ExceptionDeclaration
    | Extern
    | Functions
    | Implement
    | Values
    | MutableVariable
    | Group
    | Invalid
)


@dataclass(eq=False, repr=False)
class Program:
    """A `Group` for each file on the command line, the main file last."""

    files: Sequence[Group]
    library: Library
    references: Sequence[tuple[Span, Symbol]]  # each use of a name, outside the library
