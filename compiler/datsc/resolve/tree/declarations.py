"""Declarations, and the whole program."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from datsc.diagnostics.source import Span
from datsc.resolve.tree.expressions import Expression, Lambda, Name
from datsc.resolve.tree.patterns import Pattern
from datsc.resolve.tree.statics import Binder, Quantifier, Sort, Static, StaticName
from datsc.resolve.tree.symbols import Invalid, Library, Node, Symbol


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
    hides: Symbol | None = None  # an earlier constructor of this name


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
    """`var`, or with `proof`, `prvar`."""

    symbol: Symbol
    type: Static | None
    value: Expression | None
    proof: bool = False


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


@dataclass(eq=False, repr=False)
class Message(Node):
    """A message of a `Multiparty`, whose span leaves out the rest. Roles are positions."""

    quantifiers: Sequence[Quantifier]
    sender: int
    receiver: int
    label: str
    payloads: Sequence[Static]
    word: str  # the label, unless `as` gives another
    rest: Conversation


@dataclass(eq=False, repr=False)
class Branches(Node):
    """`(one | other)`; `nil` has none."""

    branches: Sequence[Conversation]


@dataclass(eq=False, repr=False)
class PartCall(Node):
    part: int
    arguments: Sequence[Static]


Conversation: TypeAlias = Message | Branches | PartCall


@dataclass(eq=False, repr=False)
class Part(Node):
    """One part of a `Multiparty`. It stands where its name does."""

    name: str
    parameters: Sequence[Binder]
    body: Conversation
    entries: Sequence[Symbol]  # `PART_ROLE`, for each role


@dataclass(eq=False, repr=False)
class Multiparty(Node):
    """`datasession ... among`"""

    roles: Sequence[Symbol]
    parts: Sequence[Part]
    create: Symbol
    # The names `PART_ROLE_...` that the program uses. Only projection shows which are states.
    states: dict[str, Symbol]
    faulty: bool  # a fault is already reported


Declaration: TypeAlias = (
    SortDefinition
    | DataSorts
    | StaticConstant
    | StaticDefinition
    | Assume
    | DataTypes
    | Multiparty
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
