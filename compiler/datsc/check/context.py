"""All that the checker knows at one point of the program."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING, NamedTuple, NoReturn

from datsc.check.containment import ChannelRules
from datsc.check.entities import Constructor, Definition, Entity, Frame, State, Variable
from datsc.check.solver import Fact, Solver
from datsc.check.sorts import STORABLE, Sort
from datsc.check.terms import ALL_EFFECTS, App, Const, Meta, Term, Var
from datsc.core import ir
from datsc.diagnostics.report import CompileError, Diagnostic, Related, Report
from datsc.diagnostics.source import Span
from datsc.resolve import tree

if TYPE_CHECKING:
    from datsc.check.labels import Label
    from datsc.check.obligations import Obligation
    from datsc.check.observer import Observer
    from datsc.check.ordering import Step
    from datsc.check.overloads import Candidates
    from datsc.check.templates import Templates


Functions = list[tuple[ir.Local, ir.Lambda]]


class SubsetSort(NamedTuple):
    """A sort, and for one such as `nat` the guards on `variable`."""

    base: Sort
    variable: Var | None = None
    guards: Sequence[Term] = ()


class Knowledge(NamedTuple):
    """A point to which facts and equalities can be retracted."""

    facts: Fact
    equalities: int


class Abandoned(Exception):
    """Gives up a construct whose fault is already reported."""


class Context:
    def __init__(
        self,
        library: tree.Library,
        report: Report,
        templates: Templates,
        declare_from_library: Callable[[Context, tree.Symbol], None],
    ) -> None:
        self.library = library
        self.report = report
        self.templates = templates
        self._declare_from_library = declare_from_library
        self.unsafe = False
        self.observer: Observer | None = None

        self.sorts: dict[tree.Symbol, SubsetSort] = {}
        self.statics: dict[tree.Symbol, Sequence[Const | Term]] = {}
        self.values: dict[tree.Symbol, Entity] = {}
        self.overloads: dict[object, Candidates] = {}
        self.externs: list[Definition] = []
        self.protocols: dict[Const, list[Label]] = {}  # filled in at the end
        self.at_end: list[Callable[[], None]] = []  # run then, if the program has no error
        self.assumed: list[Const] = []  # the `assume`s in scope
        self.relied_on: dict[Const, Span] = {}  # abstract types that a pattern told apart

        self.solver = Solver()
        self.equalities: list[Var] = []
        self.obligations: list[Obligation] = []
        self.metrics: dict[object, Sequence[Term]] = {}
        self.depth = 0
        self.channels = ChannelRules()

        self.steps: list[Step] = []
        self.step: Step | None = None  # the one that is being checked
        self.frame = Frame("the top level", ALL_EFFECTS)
        self.top_level = True
        self.variables: list[Variable] = []  # in scope, oldest first
        self.trail: list[tuple[Variable, State]] = []  # earlier states, to go back to
        self.watchers: list[list[tuple[Variable, Term | None]]] = []  # one for each open `try`
        self.guard = 0  # in a `when` guard, variables older than this must stay as they are
        self.unreachable = False
        self.proof = False
        self.proving: Definition | None = None
        self.matched_in_proofs: dict[Const, Span] = {}
        self.in_library = False
        self.in_library_body = False
        self.trusting = False  # the library's own test proves its obligations, once
        self.library_bodies: list[Callable[[], None]] = []
        self.library_waiting: list[tuple[Sequence[Definition], Callable[[], Functions]]] = []
        self.library_assumes: list[Const] = []
        self.loaded: set[Definition] = set()  # the library names whose `implement`s are in
        self.library_code: list[ir.Statement] = []
        self.exceptions = ir.DataType("exn", kind="exception")
        self.main: ir.Expression | None = None
        self.main_at: Span | None = None
        self._basis: dict[tuple[str, int], Const] = {}

    # Names

    def load(self, symbol: tree.Symbol) -> None:
        if symbol.entry is not None:
            self._declare_from_library(self, symbol)

    def value(self, symbol: tree.Symbol) -> Entity:
        if symbol not in self.values:
            self.load(symbol)
            if symbol not in self.values:
                raise Abandoned  # its declaration was faulty
        return self.values[symbol]

    def static(self, symbol: tree.Symbol) -> Sequence[Const | Term]:
        if symbol not in self.statics:
            self.load(symbol)
            if symbol not in self.statics:
                raise Abandoned  # its declaration was faulty
        return self.statics[symbol]

    def basic(self, name: str, *arguments: Term) -> App:
        """One of the library's types, whatever the program has shadowed."""
        key = (name, len(arguments))
        if key not in self._basis:
            self._basis[key] = next(
                found
                for symbol in self.library.statics(name)
                for found in self.static(symbol)
                if isinstance(found, Const) and len(found.parameters or ()) == len(arguments)
            )
        return App(self._basis[key], arguments)

    def constructor(self, symbol: tree.Symbol, span: Span) -> Constructor:
        found = self.value(symbol)
        if not isinstance(found, Constructor):
            fail("name-not-constructor", span, f"{symbol.name} is not a constructor")
        return found

    # Variables and unknowns

    def skolem(self, variable: Var) -> Var:
        """A fixed unknown in the place of a bound variable."""
        return Var(variable.name, variable.sort, self.depth, variable)

    def unknown(self, variable: Var, span: Span) -> Meta:
        """An unknown for the checker to choose, in the place of a bound variable."""
        meta = Meta(variable.name, variable.sort, self.depth)
        self.instantiated(variable, meta, span)
        return meta

    def instantiated(self, variable: Var, term: Term, span: Span) -> None:
        if variable.sort.kind in ("type", "arrow", "data"):  # a datasort may hold types
            self.channels.flow(variable.origin, term, span)
            if variable.sort is STORABLE:
                self.channels.forbid(term, span, "stored")

    # Facts

    def knowledge(self) -> Knowledge:
        return Knowledge(self.solver.facts, len(self.equalities))

    def equate(self, variable: Var, term: Term) -> None:
        variable.equal = term
        self.equalities.append(variable)

    def retract(self, point: Knowledge) -> None:
        self.solver.retract(point.facts)
        while len(self.equalities) > point.equalities:
            self.equalities.pop().equal = None

    @contextmanager
    def supposing(self, *, deeper: bool = False) -> Iterator[None]:
        """Forgets afterwards what is assumed inside. No variable escapes from a deeper scope."""
        point = self.knowledge()
        self.depth += deeper
        try:
            yield
        finally:
            self.depth -= deeper
            self.retract(point)

    def proof_mode(self, proof: bool = True) -> AbstractContextManager[None]:
        # Every argument of every call comes by here, and few are proofs.
        return self._as_proof() if proof and not self.proof else _NO_CHANGE

    @contextmanager
    def _as_proof(self) -> Iterator[None]:
        self.proof = True
        try:
            yield
        finally:
            self.proof = False

    # Results

    def site(self, span: Span, lent: Sequence[ir.Local] = ()) -> ir.Site:
        frame = self.frame
        if not (frame.holding or frame.temporaries or lent):
            return ir.Site(span)
        held = [variable.local for variable in frame.holding]
        return ir.Site(span, (*held, *frame.temporaries, *[x for x in lent if x not in held]))

    def error(
        self,
        code: str,
        span: Span,
        message: str,
        label: str = "",
        related: Sequence[Related] = (),
        notes: Sequence[str] = (),
    ) -> None:
        self.report.add(Diagnostic(code, span, message, label, tuple(related), tuple(notes)))

    def recover(self, fault: CompileError | Abandoned) -> None:
        if isinstance(fault, CompileError):
            self.report.add(fault.diagnostic)
        # What is abandoned goes unchecked. Only a reported fault can excuse that.
        if not self.report.errors:
            raise RuntimeError("a construct was abandoned for no reason") from fault


_NO_CHANGE = nullcontext()
FAULTS = (CompileError, Abandoned)


def fail(
    code: str,
    span: Span,
    message: str,
    label: str = "",
    related: Sequence[Related] = (),
    notes: Sequence[str] = (),
) -> NoReturn:
    """Abandons the construct at hand."""
    raise CompileError(Diagnostic(code, span, message, label, tuple(related), tuple(notes)))


def declared_here(name: str, span: Span | None) -> list[Related]:
    """The second place of a message, unless it is in the library."""
    if span is None or span.source.in_library:
        return []
    return [Related(span, f"{name} is declared here")]
