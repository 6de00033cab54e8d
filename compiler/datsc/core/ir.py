"""The core language: a checked program with its indices and proofs erased.

Templates are instantiated, so the program is closed: it holds all the library code that it uses.
Evaluation is strict and left to right. Each `Local` is bound in one place.

Ownership is explicit. A read that `moves` takes a linear value out of its place, and any other
read only borrows it. An operation takes over the variables among its operands when it starts, so
in `f(xs, length(xs))` the list is still there for `length`. Three primitives only mark things:

- "prim#release" ends the values that it moves. Its other operands, the heirs, get their parts.
- "prim#retype" says that an erased proof has given a place the type of the primitive's result.
- "prim#cast" gives its operand another type.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from datsc.core.shapes import LateShape, unknown
from datsc.core.types import Signature, Type
from datsc.diagnostics.source import Span


@dataclass(eq=False, repr=False, slots=True)
class Local:
    """A variable or a function's name, at any level. Names need not be unique."""

    name: str
    hint: str = ""  # "int" or "str", if it is sure to be one
    # "mutable" can be `Set`, and no closure captures one. "cell" is a mutable whose `Address` is
    # taken; a parameter that is a cell receives an address.
    storage: Literal["value", "mutable", "cell"] = "value"
    is_natural: bool = False  # the pass `signs` has shown that it is never negative
    # What it does with a linear value. An "heir" is a variable of a pattern: it borrows its part of
    # the subject until a "prim#release" makes it the owner.
    role: Literal["plain", "owner", "heir", "borrower"] = "plain"
    holds: bool = False  # at some time it may have an end or a resource inside
    type: Type | None = None  # where it is bound; None for a temporary, which has its value's
    shape: LateShape = unknown

    @property
    def owns(self) -> bool:
        return self.role == "owner" or self.role == "heir"


@dataclass(eq=False, repr=False, slots=True)
class DataType:
    """A datatype's run-time side. All exceptions are constructors of one open type."""

    name: str
    constructors: list[Constructor] = field(default_factory=list)
    kind: Literal["data", "exception", "tag"] = "data"
    in_library: bool = False
    linear: bool = False

    @property
    def layout(self) -> Literal["index", "nullable", "tagged", "exception"]:
        """How values are represented. It depends only on the constructors' order and arities, so
        that the library's Python helpers and separately built modules agree on it.

        - "index": no constructor has fields, and a value is its constructor's index.
        - "nullable": one has fields and at most one has none. A value is the fields, or None.
        - "tagged": a value is a tuple of the index and then the fields.
        - "exception": a value is an instance of its constructor's own class.
        """
        if self.kind == "exception":
            return "exception"
        with_fields = sum(constructor.arity > 0 for constructor in self.constructors)
        if with_fields == 0:
            return "index"
        return "nullable" if with_fields == 1 and len(self.constructors) <= 2 else "tagged"


@dataclass(eq=False, repr=False, slots=True)
class Constructor:
    """A constructor, without its proof fields."""

    name: str
    type: DataType
    arity: int
    mutable: bool = False  # some `SetSlot` writes to it
    in_library: bool = False
    # Of a linear datatype: it makes one with these type arguments, out of these fields.
    arguments: Sequence[Type] = ()
    fields: Sequence[Type] = ()


@dataclass(eq=False, repr=False, slots=True)
class Site:
    """A place where the run can fail.

    Only the last pass, `ownership`, fills in `held`: the variables whose ends a failure here must
    cancel. What the operation takes is not among them, and what it borrows is.
    """

    span: Span
    held: Sequence[Local] = ()


# Patterns


@dataclass(eq=False, repr=False, slots=True)
class Anything:
    """Matches all, and binds `local` if there is one."""

    local: Local | None = None


@dataclass(eq=False, repr=False, slots=True)
class Alias:
    """`local as inner`"""

    local: Local
    inner: Pattern


@dataclass(eq=False, repr=False, slots=True)
class Equals:
    """Matches one constant."""

    value: int | float | bool | str


@dataclass(eq=False, repr=False, slots=True)
class Unpack:
    """Matches a `Tuple` of this length."""

    items: Sequence[Pattern]
    labels: Sequence[str] = ()  # of a record


@dataclass(eq=False, repr=False, slots=True)
class Deconstruct:
    """Matches a constructor and its fields."""

    constructor: Constructor
    items: Sequence[Pattern]


Pattern: TypeAlias = Anything | Alias | Equals | Unpack | Deconstruct


# Expressions


@dataclass(eq=False, repr=False, slots=True)
class Constant:
    """None is `()`. A char is a one-character string; a stray byte is a lone surrogate."""

    value: int | float | bool | str | None


@dataclass(eq=False, repr=False, slots=True)
class Named(Constant):
    """The value of a `#define`."""

    name: str


class Vacant(Constant):
    """What is put in a place whose value has moved, so that no failure finds it there."""

    __slots__ = ()


@dataclass(eq=False, repr=False, slots=True)
class Get:
    """A variable's present value."""

    local: Local
    moves: bool = False


@dataclass(eq=False, repr=False, slots=True)
class Set:
    """Assigns to a mutable or a cell, and gives `()`."""

    local: Local
    value: Expression


@dataclass(eq=False, repr=False, slots=True)
class Address:
    """A cell itself, as the argument for a `&` parameter: a one-element Python list."""

    local: Local


@dataclass(eq=False, repr=False, slots=True)
class Tuple:
    """A tuple or a record. It is immutable; a record's fields are sorted by label."""

    items: Sequence[Expression]


@dataclass(eq=False, repr=False, slots=True)
class Field:
    """One item of a `Tuple`."""

    tuple: Expression
    index: int
    moves: bool = False
    labels: Sequence[str] = ()  # of all the fields, if it is a record


@dataclass(eq=False, repr=False, slots=True)
class Construct:
    """A datatype's value, or an exception."""

    constructor: Constructor
    items: Sequence[Expression]


@dataclass(eq=False, repr=False, slots=True)
class GetSlot:
    """One field of a value that is known to have this constructor."""

    node: Expression
    constructor: Constructor
    index: int
    moves: bool = False


@dataclass(eq=False, repr=False, slots=True)
class SetSlot:
    """Writes a field in place, and gives `()`."""

    node: Expression
    constructor: Constructor
    index: int
    value: Expression


@dataclass(eq=False, repr=False, slots=True)
class Lambda:
    """A function value."""

    parameters: Sequence[Local]
    body: Expression
    span: Span
    result_hint: str = ""
    owns: Sequence[Local] = ()  # the variables that move into a linear closure
    type: Signature | None = None
    # False if its body tells apart the types that it is called with. In the place of a call, the
    # branches for the other types would make no sense.
    inlinable: bool = True
    # From `ownership`, if it may run at the very end of Python's stack: it first asks for room.
    entry: Site | None = None
    result_shape: LateShape = unknown


@dataclass(eq=False, repr=False, slots=True)
class Call:
    """A call to a function value."""

    function: Expression
    arguments: Sequence[Expression]
    site: Site
    type: Signature | None = None  # as it is instantiated here, if any part is linear


@dataclass(eq=False, repr=False, slots=True)
class Primitive:
    """A call to an extern, by its string: "prim#add", "rt#strings.length", "py#math.sqrt".

    Derived label functions are "prim#choose" (the channel, then a `Construct` of the tag) and
    "prim#offer" (the channel; gives the tag). A primitive used as a value is wrapped in a `Lambda`.
    A call to Python starts with two constants, which `check.boundary.foreign` describes.
    """

    name: str
    arguments: Sequence[Expression]
    site: Site
    type: Signature | None = None
    is_void: bool = False  # its declaration says so


@dataclass(eq=False, repr=False, slots=True)
class If:
    """`&&` is an `If` whose `otherwise` is False, and `||` one whose `then` is True."""

    test: Expression
    then: Expression
    otherwise: Expression


@dataclass(eq=False, repr=False, slots=True)
class Clause:
    """Taken if the pattern matches and then each guard's value matches its pattern."""

    pattern: Pattern
    guards: Sequence[tuple[Expression, Pattern]]  # a plain `when` has `Equals(True)`
    body: Expression


@dataclass(eq=False, repr=False, slots=True)
class Match:
    """Fails at `site` if no clause is taken, even where the indices said that cannot happen."""

    subject: Expression
    clauses: Sequence[Clause]
    site: Site


@dataclass(eq=False, repr=False, slots=True)
class Block:
    """Statements in order, then a value."""

    statements: Sequence[Statement]
    result: Expression


@dataclass(eq=False, repr=False, slots=True)
class Raise:
    """Raises a value of the exception type."""

    exception: Expression
    site: Site


@dataclass(eq=False, repr=False, slots=True)
class Try:
    """An exception that no clause takes goes on. `site.held` outlive an exception in the body."""

    body: Expression
    clauses: Sequence[Clause]
    site: Site
    forfeits: Sequence[Local] = ()  # the owners that the body uses, and so the clauses cannot


@dataclass(eq=False, repr=False, slots=True)
class Loop:
    """While `test` holds, `body` and then `step`; gives `()`. "continue" goes to the step."""

    test: Expression
    body: Expression
    step: Expression | None


@dataclass(eq=False, repr=False, slots=True)
class Jump:
    """Leaves the body of the innermost `Loop` of this function."""

    kind: Literal["break", "continue"]


@dataclass(eq=False, repr=False, slots=True)
class HasConstructor:
    """A test that the pass `matches` puts in the place of a pattern."""

    node: Expression
    constructor: Constructor


@dataclass(eq=False, repr=False, slots=True)
class Recur:
    """A self tail call: starts again the `Iterate` whose body it ends, or else the function."""

    arguments: Sequence[Expression]


@dataclass(eq=False, repr=False, slots=True)
class Iterate:
    """What the pass `expand` makes of a call to a function that tail-calls itself.

    The body runs until it ends in something other than `Recur`, which is the value. If there is a
    `result`, that runs afterwards, with the parameters as they were left, and is the value instead.
    """

    parameters: Sequence[Local]
    arguments: Sequence[Expression]
    body: Expression
    result: Expression | None


Expression: TypeAlias = (
    Constant
    | Get
    | Set
    | Address
    | Tuple
    | Field
    | Construct
    | GetSlot
    | SetSlot
    | Lambda
    | Call
    | Primitive
    | If
    | Match
    | Block
    | Raise
    | Try
    | Loop
    | Jump
    | HasConstructor
    | Recur
    | Iterate
)


def vacates(value: Expression) -> bool:
    """Whether storing this only empties a place, or a field of the record in it."""
    if isinstance(value, Tuple):
        return any(map(vacates, value.items))
    return isinstance(value, Vacant)


# Statements


@dataclass(eq=False, repr=False, slots=True)
class Bind:
    """Matches a value, or fails at `site`. With `Anything()` it runs the value for its effects."""

    pattern: Pattern
    value: Expression
    site: Site


@dataclass(eq=False, repr=False, slots=True)
class Define:
    """Functions that may call each other."""

    functions: Sequence[tuple[Local, Lambda]]


Statement: TypeAlias = Bind | Define


@dataclass(eq=False, repr=False, slots=True)
class Program:
    """Top-level statements run in order, on the main thread, and then `main`.

    Every top-level name is in scope in every function, whatever the order. Reading a top-level
    value before its `Bind` has run is a failure.
    """

    statements: Sequence[Statement]
    main: Expression | None  # calls `main0` or `main`; gives `()` or the exit code
    path: str  # of the main file
