"""The surface tree: a file as written.

Sorts, statics, patterns and expressions share one `Term` type, since the body of a `#define` may
be used as any of them. Operators stay in a `Flat` until the fixities in scope are known.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal as OneOf
from typing import TypeAlias, TypeVar, cast

from datsc.diagnostics.source import Span

LiteralType: TypeAlias = OneOf[
    "int",
    "lint",
    "llint",
    "uint",
    "ulint",
    "ullint",
    "char",
    "string",
    "float",
    "double",
    "ldouble",
]


@dataclass(eq=False, repr=False)
class Node:
    span: Span


@dataclass(eq=False, repr=False)
class Word(Node):
    """A name, an operator or a keyword."""

    text: str


@dataclass(eq=False, repr=False)
class Qualified(Node):
    """`$M.name`"""

    module: Word
    name: Word


@dataclass(eq=False, repr=False)
class Literal(Node):
    type: LiteralType
    value: int | float | str


@dataclass(eq=False, repr=False)
class Flat(Node):
    """Operands and operators side by side. `op +` is one with a single item."""

    items: list[Term]


@dataclass(eq=False, repr=False)
class Backslash(Node):
    """A name used as an infix operator."""

    name: Term


@dataclass(eq=False, repr=False)
class Apply(Node):
    """Two operands side by side, once fixity is resolved."""

    head: Term
    argument: Term


@dataclass(eq=False, repr=False)
class Operation(Node):
    """An operator with its operands, once fixity is resolved."""

    operator: Term
    operands: Sequence[Term]


@dataclass(eq=False, repr=False)
class Parens(Node):
    """`(proofs | items)`. One that is `marked`, as in `@(...)`, is always a tuple."""

    items: Sequence[Term]
    proofs: int = 0
    marked: bool = False


@dataclass(eq=False, repr=False)
class Fields(Node):
    """`@{label = term, ...}`"""

    fields: Sequence[tuple[Word, Term]]
    partial: bool = False


@dataclass(eq=False, repr=False)
class Brackets(Node):
    """A quantifier or static arguments: groups of terms, each with a sort or without."""

    opener: OneOf["{", "[", "#["]
    groups: Sequence[Group]


@dataclass(eq=False, repr=False)
class Metric(Node):
    """`.<terms>.`"""

    terms: Sequence[Term]


@dataclass(eq=False, repr=False)
class Tags(Node):
    """`-<tags>`, `=<tags>` or `:<tags>`"""

    tags: Sequence[str]


@dataclass(eq=False, repr=False)
class Annotated(Node):
    """`term: type`"""

    term: Term
    type: Term


@dataclass(eq=False, repr=False)
class Alias(Node):
    """`term as pattern`, as a pattern or as a guard."""

    term: Term
    pattern: Term


@dataclass(eq=False, repr=False)
class Instance(Node):
    """`name<a><b>`"""

    name: Term
    arguments: Sequence[Term]


@dataclass(eq=False, repr=False)
class Selector(Node):
    """The postfix `.label`, or with `through`, `->label`."""

    label: Word
    through: bool = False


@dataclass(eq=False, repr=False)
class Labelled(Node):
    """The pattern `.label(payloads)`."""

    label: Word
    payloads: Parens


@dataclass(eq=False, repr=False)
class Index(Node):
    """The postfix `[indices]`."""

    indices: Sequence[Term]


@dataclass(eq=False, repr=False)
class Block(Node):
    """Declarations, then steps of which the last gives the value."""

    declarations: Sequence[Declaration]
    steps: Sequence[Term] = ()


@dataclass(eq=False, repr=False)
class If(Node):
    keyword: Word  # `if` or `sif`
    test: Term
    then: Term
    otherwise: Term | None


@dataclass(eq=False, repr=False)
class Clause(Node):
    pattern: Term  # in an `ifcase`, the test
    guards: Sequence[Term]
    arrow: Word
    body: Term


@dataclass(eq=False, repr=False)
class Match(Node):
    """`case` and its kin, `scase` and `try`."""

    keyword: Word
    subject: Term
    clauses: Sequence[Clause]


@dataclass(eq=False, repr=False)
class IfCase(Node):
    clauses: Sequence[Clause]


@dataclass(eq=False, repr=False)
class Header(Node):
    """Quantifiers, a metric and parameter lists, in any order, then `:<tags> result`."""

    items: Sequence[Term]
    tags: Tags | None = None
    result: Term | None = None


@dataclass(eq=False, repr=False)
class Lambda(Node):
    keyword: Word
    name: Word | None  # of a `fix`
    header: Header
    tags: Tags | None
    body: Term


@dataclass(eq=False, repr=False)
class Invariant(Node):
    quantifiers: Sequence[Brackets]
    metric: Metric | None
    states: Parens


@dataclass(eq=False, repr=False)
class Loop(Node):
    invariants: tuple[Invariant, Invariant | None] | None
    start: Sequence[Term]
    test: Term | None
    step: Sequence[Term]
    body: Term


@dataclass(eq=False, repr=False)
class Collection(Node):
    """`$list{element}(items)` and its kin."""

    keyword: Word
    element: Term | None
    items: Sequence[Term]


@dataclass(eq=False, repr=False)
class FlatArray(Node):
    """The type `@[element][sizes]`, or the value `@[element][sizes](items)`."""

    element: Term
    sizes: Sequence[Term]
    items: Sequence[Term] = ()


@dataclass(eq=False, repr=False)
class Witnessed(Node):
    """`#[witnesses | value]`"""

    witnesses: Sequence[Term]
    value: Term


@dataclass(eq=False, repr=False)
class TypeOf(Node):
    """`$d2ctype(function)`"""

    function: Term


@dataclass(eq=False, repr=False)
class Computed(Node):
    """`%(constant)`, the body of a `#define` that is worked out where it stands."""

    constant: Term


@dataclass(eq=False, repr=False)
class Unsupported(Node):
    """A construct of ATS2 that is outside the subset."""

    code: str
    construct: str


@dataclass(eq=False, repr=False)
class Definition(Node):
    """`name header = body`: a function, a signature, a static, a macro or a `var`."""

    name: Word | Qualified
    header: Header
    body: Term | None
    withtype: Term | None = None


@dataclass(eq=False, repr=False)
class Definitions(Node):
    """Definitions joined by `and`."""

    keyword: Word
    template: Sequence[Brackets]
    definitions: Sequence[Definition]


class Functions(Definitions):
    """`fun` and its kin."""


class Externs(Definitions):
    """`extern fun` and its kin."""


class Statics(Definitions):
    """`typedef`, `abstype`, `stacst`, `sortdef`, `assume` and their kin."""


class Macros(Definitions):
    """`macdef`"""


class Variables(Definitions):
    """`var`"""


@dataclass(eq=False, repr=False)
class Values(Node):
    keyword: Word
    recursive: Word | None
    bindings: Sequence[tuple[Term, Term]]


@dataclass(eq=False, repr=False)
class Implement(Node):
    binders: Sequence[Brackets | Parens]
    target: Term
    header: Header
    body: Term


@dataclass(eq=False, repr=False)
class Constructor(Node):
    quantifiers: Sequence[Brackets]
    name: Word
    indices: Term | None
    fields: Term | None


@dataclass(eq=False, repr=False)
class DataType(Node):
    name: Word
    parameters: Sequence[Parens]
    chooser: tuple[Word, Word] | None  # the two words of a `datasession`'s `by chneg`
    constructors: Sequence[Constructor]


@dataclass(eq=False, repr=False)
class DataTypes(Node):
    """`datatype` and its kin, `datasort` and `datasession`."""

    keyword: Word
    types: Sequence[DataType]
    definitions: Sequence[Definition]


@dataclass(eq=False, repr=False)
class Message(Node):
    """`{quantifiers} sender -> receiver: label(payloads) as "word" :: rest`"""

    quantifiers: Sequence[Brackets]
    sender: Word
    receiver: Word
    label: Word
    payloads: Parens
    word: Literal | None
    rest: Conversation


@dataclass(eq=False, repr=False)
class Branches(Node):
    """`(one | other)`"""

    branches: Sequence[Conversation]


@dataclass(eq=False, repr=False)
class PartCall(Node):
    """`name(arguments)`, or `nil`."""

    name: Word
    arguments: Parens | None


Conversation: TypeAlias = Message | Branches | PartCall


@dataclass(eq=False, repr=False)
class Part(Node):
    name: Word
    parameters: Parens | None
    body: Conversation


@dataclass(eq=False, repr=False)
class Multiparty(Node):
    """`datasession name among roles = ... and ...`"""

    roles: Sequence[Word]
    parts: Sequence[Part]


@dataclass(eq=False, repr=False)
class Exceptions(Node):
    constructors: Sequence[Constructor]


@dataclass(eq=False, repr=False)
class Local(Node):
    head: Sequence[Declaration]
    body: Sequence[Declaration]


@dataclass(eq=False, repr=False)
class Overload(Node):
    name: Word  # also `[]` or `.label`
    target: Word | Qualified
    level: Literal | None


@dataclass(eq=False, repr=False)
class Names(Node):
    """`symintr`, `symelim`, `nonfix` or `#undef`."""

    keyword: Word
    names: Sequence[Word]


@dataclass(eq=False, repr=False)
class FixityDeclaration(Node):
    keyword: Word
    like: Word | None  # the operator whose level is added to `level`
    level: int
    names: Sequence[Word]


@dataclass(eq=False, repr=False)
class Define(Node):
    name: Word
    body: Term | None


@dataclass(eq=False, repr=False)
class Conditional(Node):
    """`#if`, `#ifdef` or `#ifndef`; an `#elif` is one inside `otherwise`."""

    keyword: Word
    test: Term
    then: Sequence[Declaration]
    otherwise: Sequence[Declaration]


@dataclass(eq=False, repr=False)
class Directive(Node):
    """`#assert`, `#error`, `#print` and their kin."""

    keyword: Word
    operand: Term


@dataclass(eq=False, repr=False)
class Load(Node):
    """`#include`, `staload` or `dynload`. A `staload` may also take a block, or `$M`."""

    keyword: Word
    name: Word | None
    target: Literal | Block | Word


# A sort, static, pattern or expression, or a part of one.
Term: TypeAlias = (
    Word
    | Qualified
    | Literal
    | Flat
    | Backslash
    | Apply
    | Operation
    | Parens
    | Fields
    | Brackets
    | Metric
    | Tags
    | Annotated
    | Alias
    | Instance
    | Selector
    | Labelled
    | Index
    | Block
    | If
    | Match
    | IfCase
    | Lambda
    | Loop
    | Collection
    | FlatArray
    | Witnessed
    | TypeOf
    | Computed
    | Unsupported
)
# Anything that may stand at the top of a file.
Declaration: TypeAlias = (
    Unsupported
    | Functions
    | Externs
    | Statics
    | Macros
    | Variables
    | Values
    | Implement
    | DataTypes
    | Multiparty
    | Exceptions
    | Local
    | Overload
    | Names
    | FixityDeclaration
    | Define
    | Conditional
    | Directive
    | Load
)
Group: TypeAlias = tuple[Sequence[Term], Term | None]  # `a, b: sort`, or `a > 0, b > 0`


def words(root: Node) -> Iterator[Word]:
    """Every word under a node."""
    return (node for node in nodes(root) if isinstance(node, Word))


def nodes(root: Node) -> Iterator[Node]:
    """A node and all that is under it."""
    pending: list[object] = [root]
    while pending:
        part = pending.pop()
        if isinstance(part, Node):
            yield part
            pending.extend(vars(part).values())
        elif type(part) in (list, tuple):
            pending.extend(cast("Sequence[object]", part))


_Part = TypeVar("_Part")


def relocated(part: _Part, span: Span) -> _Part:
    """A copy of a tree in which every node stands at `span`."""
    if isinstance(part, Node):
        fields = {name: relocated(value, span) for name, value in vars(part).items()}
        return type(part)(**{**fields, "span": span})
    if type(part) in (list, tuple):
        return cast("_Part", tuple(relocated(item, span) for item in cast("list[object]", part)))
    return part
