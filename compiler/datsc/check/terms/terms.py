"""Static terms: types and indices.

A variable that a binder binds occurs only under that binder, since opening a binder always makes
fresh variables. So substitution renames only where a binder comes to stand inside itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from datsc.check.terms.counters import next_stamp
from datsc.check.terms.sorts import TYPE, Sort
from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.resolve.tree import Symbol

BOUND = -1  # the depth of a variable that a binder binds
MOST_NODES = 20_000

Variance = Literal["", "+", "-"]
Effects = frozenset[str]
PURE: Effects = frozenset()
ALL_EFFECTS: Effects = frozenset({"ntm", "exn", "ref", "wrt"})


class Term:
    """`flexible`, `newest` and `size` summarise what is inside, so that walks can stop early."""

    __slots__ = ("flexible", "newest", "size")

    def __init__(self, parts: Iterable[Term] = ()) -> None:
        flexible, newest, size = False, 0, 1
        for part in parts:
            flexible = flexible or part.flexible
            size += part.size
            if part.newest > newest:
                newest = part.newest
        self.flexible: bool = flexible  # holds a `Meta`, solved or not
        self.newest: int = newest  # the greatest stamp of a `Var` inside
        self.size: int = size

    def parts(self) -> Sequence[Term]:
        return ()


class Var(Term):
    """A static variable: bound by a binder, or standing for a fixed unknown."""

    __slots__ = ("anonymous", "depth", "equal", "name", "origin", "sort")

    def __init__(
        self, name: str, sort: Sort, depth: int = BOUND, origin: Var | None = None, stamp: int = 0
    ) -> None:
        self.flexible, self.newest, self.size = False, stamp or next_stamp(), 1
        self.name = name
        self.sort = sort
        self.depth = depth  # how many functions enclose it
        self.origin: Var = origin.origin if origin else self  # the binder as written
        self.equal: Term | None = None  # what a pattern has shown it to be, in this branch
        self.anonymous = False  # may take the name of the value that it describes


class Meta(Term):
    """An unknown that the checker may choose.

    Its solution may hold only variables older than `horizon`, and none from a deeper function.
    Those older than `floor` need no check.
    """

    __slots__ = ("depth", "floor", "held_as_linear", "horizon", "name", "solution", "sort", "stamp")

    def __init__(self, name: str, sort: Sort, depth: int) -> None:
        self.flexible, self.newest, self.size = True, 0, 1
        self.name = name
        self.sort = sort
        self.depth = depth
        self.stamp = self.floor = self.horizon = next_stamp()
        self.solution: Term | None = None
        self.held_as_linear = False  # a variable of this type counts as linear until it is solved


class Provisional(Meta):
    """The result of a recursive function that has no annotation. It must suit every call."""

    __slots__ = ()


class Int(Term):
    __slots__ = ("value",)

    def __init__(self, value: int) -> None:
        self.flexible, self.newest, self.size = False, 0, 1
        self.value = value


class Const:
    """A static constant: an operator, an alias, an abstract type or a datatype."""

    def __init__(
        self, name: str, parameters: Sequence[Sort] | None, sort: Sort, span: Span | None = None
    ) -> None:
        self.name = name
        self.parameters = parameters
        self.sort = sort  # of the result
        self.span = span
        self.variances: list[Variance] = [""] * len(parameters or ())
        self.marked: set[int] = set()  # the parameters that are written with `+` or `-`
        self.variance_is_used = False  # while it is not, an `assume` may drop a `+` or `-`
        self.operator = ""  # how the solver reads it
        self.definition: Term | None = None  # of an alias, or of an `assume` now in scope
        self.representation: Term | None = None  # of an `assume`, in scope or not
        self.assumed_at: Span | None = None
        self.constructors: list[Constructor] | None = None
        self.plain: Const | None = None  # `int` for `int(n)`, and so on
        self.label_functions: dict[str, list[str]] = {}  # of a protocol, by side, for messages
        self.abstract = False
        self.of_datasort = False  # it is a constructor of its sort
        self.weights: Sequence[int] = ()  # an alias's size, then how often it uses each argument
        self.role = ""  # its name, if the library declares it

    @property
    def contents(self) -> list[Term]:
        """What it stands for, in any scope, and what its values hold."""
        found = [inside for inside in (self.definition, self.representation) if inside]
        return found + [field for made in self.constructors or () for field in made.fields]

    @property
    def in_library(self) -> bool:
        return self.span is None or self.span.source.in_library


class Constructor:
    def __init__(self, symbol: Symbol, datatype: Const, code: ir.Constructor) -> None:
        self.symbol = symbol
        self.name = symbol.name
        self.span = symbol.span
        self.datatype = datatype
        self.code = code
        self.type: Term = ERROR
        self.variables: Sequence[Var] = ()
        self.quantifier_ends: Sequence[int] = ()  # where each `{...}` stops, among the variables
        self.guards: Sequence[Term] = ()
        self.fields: Sequence[Term] = ()
        self.proofs = 0
        self.indices: Sequence[Term] = ()
        self.hides: Constructor | None = None
        self.serial: ir.Local | None = None  # see `exceptions.declare`

    def with_arity(self, count: int) -> Constructor:
        """Constructors of one name are told apart by how many fields they have."""
        namesake: Constructor | None = self
        while namesake and len(namesake.fields) != count:
            namesake = namesake.hides
        return namesake or self


class App(Term):
    __slots__ = ("arguments", "const", "expansion")

    def __init__(self, const: Const, arguments: tuple[Term, ...] = ()) -> None:
        flexible, newest, size = False, 0, 1  # as in `Term`: most terms are made here
        for part in arguments:
            flexible = flexible or part.flexible
            size += part.size
            if part.newest > newest:
                newest = part.newest
        self.flexible, self.newest, self.size = flexible, newest, size
        self.const = const
        self.arguments = arguments
        self.expansion: Term | None = None  # of an alias, once it has been unfolded
        if weights := const.weights:
            self.size = weights[0]
            for position, argument in enumerate(arguments, 1):
                self.size += weights[position] * argument.size

    def parts(self) -> Sequence[Term]:
        return self.arguments


class Apply(Term):
    """An application whose head is a variable."""

    __slots__ = ("arguments", "head")

    def __init__(self, head: Term, arguments: tuple[Term, ...]) -> None:
        self.head = head
        self.arguments = arguments
        Term.__init__(self, self.parts())

    def parts(self) -> Sequence[Term]:
        return (self.head, *self.arguments)


class Binding(Term):
    """A term that binds variables."""

    __slots__ = ("body", "guards", "variables")

    def __init__(self, variables: Sequence[Var], guards: Sequence[Term], body: Term) -> None:
        self.variables = variables
        self.guards = guards
        self.body = body
        Term.__init__(self, self.parts())

    def parts(self) -> Sequence[Term]:
        return (*self.guards, self.body)


class Forall(Binding):
    __slots__ = ()


class Exists(Binding):
    __slots__ = ()


class Lambda(Binding):
    __slots__ = ()


class Parameter(NamedTuple):
    """`type`, `!type >> after` or `&type >> after`."""

    type: Term
    mode: Literal["", "!", "&"] = ""
    after: Term | None = None  # None leaves the type as it was
    # `!T >> T?` consumes its argument. Only the declaration can say so, as the body must know.
    taken: bool = False
    # Declared as `&a` or `&a?`, so it may be given any `a`, even if that stands for `int?`.
    generic: Literal["", "a", "a?"] = ""

    @property
    def final(self) -> Term:
        return self.after or self.type


class Metric(NamedTuple):
    """What must shrink at each call among the functions of `group`."""

    group: object
    terms: tuple[Term, ...]


class Arrow(NamedTuple):
    """How a function may be called. A "cloptr" must be freed, and a "once" must be called."""

    kind: Literal["plain", "cloptr", "once"] = "plain"
    effects: Effects = ALL_EFFECTS
    proof: bool = False
    proofs: int = 0  # parameters before the bar


class Fun(Term):
    """A function type. `outputs`, from `#[...]`, scope over the result and each `after`."""

    __slots__ = ("arrow", "guards", "metric", "outputs", "parameters", "result")

    def __init__(
        self,
        parameters: Sequence[Parameter],
        arrow: Arrow,
        result: Term,
        outputs: Sequence[Var] = (),
        guards: Sequence[Term] = (),
        metric: Metric | None = None,
    ) -> None:
        self.parameters = parameters
        self.arrow = arrow
        self.result = result
        self.outputs = outputs
        self.guards = guards
        self.metric = metric
        Term.__init__(self, self.parts())

    def parts(self) -> Sequence[Term]:
        before, after = [], []
        for parameter in self.parameters:
            before.append(parameter.type)
            if parameter.after:
                after.append(parameter.after)
        metric = self.metric.terms if self.metric else ()
        return (*before, *after, self.result, *self.guards, *metric)

    def changed(self, arrow: Arrow, metric: Metric | None = None) -> Fun:
        return Fun(self.parameters, arrow, self.result, self.outputs, self.guards, metric)


class Record(Term):
    """A tuple, or a record with its labels sorted. The first `proofs` fields are erased."""

    __slots__ = ("fields", "labels", "proofs")

    def __init__(self, labels: tuple[str, ...], fields: Sequence[Term], proofs: int = 0) -> None:
        Term.__init__(self, fields)
        self.labels = labels
        self.fields = fields
        self.proofs = proofs

    def parts(self) -> Sequence[Term]:
        return self.fields

    @property
    def is_bare(self) -> bool:
        """Whether erasing the proofs leaves one value, which needs no tuple."""
        return self.proofs > 0 and len(self.fields) == self.proofs + 1

    @property
    def names(self) -> tuple[str, ...]:
        """The labels of the fields that are there at run time, or none for a tuple."""
        labels = self.labels[self.proofs :]
        return () if all(label.isdecimal() for label in labels) else labels

    def with_fields(self, fields: Sequence[Term]) -> Record:
        return Record(self.labels, fields, self.proofs)


class Absence(NamedTuple):
    """Why a variable has no value: "consumed", "lent", and so on, and where."""

    cause: str
    span: Span


class Uninit(Term):
    """`T?`: the place of a value that is not there."""

    __slots__ = ("absence", "type")

    def __init__(self, type: Term, absence: Absence | None = None) -> None:
        Term.__init__(self, (type,))
        self.type = type
        self.absence = absence

    def parts(self) -> Sequence[Term]:
        return (self.type,)


class Unfolded(Term):
    """A node between an `@` pattern and its `fold@`, or one built with a `_` for a field."""

    __slots__ = ("constructor", "fields", "folded", "node")

    def __init__(
        self,
        constructor: Constructor,
        folded: Term,
        fields: Sequence[Term],
        node: ir.Local | None,
    ) -> None:
        Term.__init__(self)
        self.constructor = constructor
        self.folded = folded
        self.fields = fields
        self.node = node  # the key to its slots; None until a pattern names the fields


class Lost(Term):
    """A borrowed value after the `try` that used it has failed: it cannot be used or replaced."""

    __slots__ = ("span",)

    def __init__(self, span: Span) -> None:
        Term.__init__(self)
        self.span = span


VOID = Record((), ())
ERROR = Term()  # stands in after a reported fault, and agrees with everything
NEVER = Term()  # the type of an expression that gives no value
UNTYPED = App(Const("ptr", None, TYPE))  # only as `ptr?`, a place that any value may fill


def tuple_type(fields: Sequence[Term], proofs: int = 0) -> Record:
    return Record(tuple(map(str, range(len(fields)))), fields, proofs)


def label_order(label: str) -> tuple[int, str]:
    return (int(label), "") if label.isdecimal() else (1 << 62, label)
