"""What a name of a value stands for, and the function that is being checked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from datsc.check.solver.solver import Fact
from datsc.check.terms.counters import next_stamp
from datsc.check.terms.rewriting import role_of, under_binders, under_foralls
from datsc.check.terms.terms import ERROR, Const, Constructor, Effects, Fun, Term, Var
from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


@dataclass(eq=False, repr=False, slots=True)
class Typed:
    """A checked expression."""

    code: ir.Expression
    type: Term
    witnesses: Sequence[Var] = ()  # what its existentials were opened to

    def with_code(self, code: ir.Expression) -> Typed:
        return self if code is self.code else Typed(code, self.type, self.witnesses)


@dataclass(eq=False, repr=False, slots=True)
class State:
    """A variable's type at one point."""

    type: Term
    since: Span
    linear: bool = False
    may_hold_channel: bool = False


class Slot(NamedTuple):
    """Where a field that an `@` pattern names is stored."""

    node: ir.Local
    constructor: ir.Constructor
    position: int


# "lent" is a `!` parameter and "reference" a `&` one. An "alias" is a linear field that a pattern
# names without taking it, and a "slot" is a field of an unfolded node.
Role = Literal["val", "var", "lent", "reference", "alias", "slot"]


class Variable:
    def __init__(self, name: str, span: Span, role: Role, frame: Frame, *, proof: bool) -> None:
        self.name = name
        self.span = span
        self.role = role
        self.frame = frame
        self.proof = proof
        self.is_parameter = False
        self.step: Step | None = None  # its declaration, if that is at the top level
        self.examined = False  # by patterns that look inside it, while a `when` guard runs
        self.stamp = next_stamp()
        self.local = ir.Local(name)
        self.is_owned = role in ("val", "var")
        self.is_assignable = role in ("var", "reference", "slot")
        self.state = State(ERROR, span)
        self.declared: Term | None = None  # a `var`'s annotation; what an alias must return to
        self.final: Term | None = None  # what a `&` parameter must hold in the end
        self.slot: Slot | None = None
        self.lender: Variable | None = None  # of an alias or a slot
        self.aliases: list[Variable] = []
        self.first: Term | None = None  # its type where it is declared
        self.uncleared: list[Callable[[], None]] = []  # see `places.clearing`

    @property
    def type(self) -> Term:
        return self.state.type


class Definition:
    """A named function, or anything that is declared `extern`."""

    def __init__(self, symbol: tree.Symbol, type: Term, *, proof: bool = False) -> None:
        self.symbol = symbol
        self.name = symbol.name
        self.span = symbol.span
        self.in_library = symbol.span.source.in_library
        self.type = type  # a template's parameters are its outermost `Forall`
        self.proof = proof
        self.local = ir.Local(symbol.name)
        self.kind = "fun"  # or how it was declared `extern`, such as "praxi"
        self.is_extern = False
        self.primitive = ""
        # Makes the code of a call from its type and arguments, for a primitive that needs more.
        self.derive: Callable[[Fun, Sequence[ir.Expression], ir.Site], ir.Expression] | None = None
        self.only_reads = False  # its body does not change what is lent to it with `!`
        self.names_c = False  # it has an external name, which is C's unless it is a primitive
        self.template: int | None = None  # how many parameters it has, if it is one
        self.inner_type: Term | None = None  # what its own group sees, with the metric
        self.inner_arguments: Sequence[Term] = ()  # and its template arguments there
        self.label: ir.Constructor | Literal["reader"] | None = None
        self.implemented: Span | None = None
        self.first_use: Span | None = None
        self.step: Step | None = None  # the declaration at the top level that gives its body
        self.surroundings: object = None  # of a local `extern`: all that was known there
        self.users: set[Definition] = set()  # the proofs whose bodies use this proof
        self.calls: list[ir.Block] | None = None  # kept if it may turn out to be a label function

    @property
    def is_function(self) -> bool:
        """Whether it is a plain function, so that naming it runs no code and proves no fact."""
        return self.kind != "val" and isinstance(under_foralls(self.type), Fun)

    def borrows(self, role: str) -> bool:
        """Whether it has a `!` parameter of this type of the library."""
        function = under_foralls(self.type)
        return isinstance(function, Fun) and any(
            each.mode == "!" and role_of(under_binders(each.type)) == role
            for each in function.parameters
        )

    @property
    def lacks_body(self) -> bool:
        """Whether it needs an `implement` and has none. Templates are checked at each use."""
        runs = self.is_extern and self.kind in ("fun", "val") and self.template is None
        return runs and not (self.proof or self.implemented or self.primitive or self.label)


Entity: TypeAlias = Variable | Definition | Constructor


class Label(NamedTuple):
    """A function that chooses a label of a protocol, or reads which one was chosen."""

    definition: Definition
    side: str
    protocol: Const
    tags: Const | None  # the datatype that a reader gives; None for a chooser


class Knowledge(NamedTuple):
    """A point to which facts and equalities can be retracted."""

    facts: Fact
    equalities: int


class Step:
    """One declaration at the top level."""

    def __init__(self, node: tree.Declaration, known: Knowledge) -> None:
        self.node = node
        self.stamp = next_stamp()
        self.known = known
        self.mentions: dict[Variable | Definition, Span] = {}
        self.proofs: set[Definition] = set()  # those that it uses
        self.uses = range(0)  # its part of `Templates.roots`

    @property
    def runs(self) -> bool:
        node = self.node
        if isinstance(node, tree.Values):
            return not all(isinstance(value, tree.Lambda) for _, value in node.bindings)
        if isinstance(node, tree.Implement):
            return not isinstance(node.body, tree.Lambda)
        return isinstance(node, tree.MutableVariable)


class LoopScope(NamedTuple):
    """The loop that a `$break` or a `$continue` belongs to."""

    record_exit: Callable[[Span, Term], None]
    record_round: Callable[[Span, Term], None]
    variables: int  # how many were in scope at the start of its body
    operands: int


class Frame:
    """One function's body."""

    def __init__(self, name: str, allowed: Effects | None, span: Span | None = None) -> None:
        self.name = name
        self.span = span
        self.allowed = allowed  # None while its effects are being inferred
        self.performed: set[str] = set()
        self.masked: Effects = frozenset()
        self.linear: dict[Variable, None] = {}  # what has a linear type at this point
        self.operands = 0  # linear values that are computed and not yet passed on, in a loop
        self.retyped: dict[Variable, None] = {}  # by erased code, and not yet marked in the IR
        self.freed: list[ir.Statement] = []  # what marks each `free@` in the same way
        # It refines a type variable from outside, if a pattern has lowered `refines`.
        self.stamp = self.refines = next_stamp()
        self.loop: LoopScope | None = None
        self.forks = 0  # how many choices of path enclose this point
        self.unfolds = False  # whether it has an `@` pattern
        self.lends_to: set[Definition | None] = set()  # callees that may change a loan of it
