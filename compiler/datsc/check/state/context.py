"""All that the checker knows at one point of the program."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple, NoReturn, TypedDict, Unpack

from datsc.check.state.annotations import Annotations
from datsc.check.state.containment import ChannelRules
from datsc.check.state.entities import Definition, Entity, Frame, Label, State, Step, Variable
from datsc.check.state.facts import Facts
from datsc.check.state.names import Names
from datsc.check.state.observer import Observer
from datsc.check.state.templates import Templates
from datsc.check.terms.counters import Counters
from datsc.check.terms.roles import Protocol
from datsc.check.terms.sorts import STORABLE
from datsc.check.terms.terms import ALL_EFFECTS, App, Const, Constructor, Meta, Term, Var
from datsc.core import ir
from datsc.diagnostics.report import CompileError, Diagnostic, Outdated, Related, Report
from datsc.diagnostics.source import Span
from datsc.resolve import tree

Functions = list[tuple[ir.Local, ir.Lambda]]
# Surrounds the check of each declaration at the top level, for a tool that keeps notes on them.
Supervisor = Callable[["Context", tree.Declaration], AbstractContextManager[None]]


class Path:
    """The variables on the path that is being checked. Only `linear/` changes this."""

    def __init__(self) -> None:
        self.variables: list[Variable] = []  # in scope, oldest first
        self.trail: list[tuple[Variable, State]] = []  # earlier states, to go back to
        self.watchers: list[list[tuple[Variable, Term | None]]] = []  # one for each open `try`
        self.slots: dict[ir.Local, Sequence[Variable]] = {}  # the fields of each unfolded node
        self.unreachable = False


class Library:
    """The part of the library that the program has needed so far. Only `rules/` changes this."""

    def __init__(self, index: tree.Library) -> None:
        self.index = index
        self.values: list[Callable[[], None]] = []  # each checks the body of one
        self.functions: list[tuple[Sequence[Definition], Callable[[], Functions]]] = []
        self.loaded: set[Definition] = set()  # the names whose `implement`s are in
        self.code: list[ir.Statement] = []


class Mode(NamedTuple):
    """Where the checker is. It changes only inside a `with cx.within(...)`."""

    frame: Frame
    step: Step | None = None
    top_level: bool = True
    guard: int = 0  # in a `when` guard, variables with an older stamp must stay as they are
    proof: bool = False
    proving: tuple[Definition, ...] = ()  # every named proof whose body this is in
    in_library: bool = False
    in_library_body: bool = False
    trusting: bool = False  # obligations go unproved: the library's own test proves them, once


class _Changes(TypedDict, total=False):
    frame: Frame
    step: Step | None
    top_level: bool
    guard: int
    proof: bool
    proving: tuple[Definition, ...]
    in_library: bool
    in_library_body: bool
    trusting: bool


class _Within:
    __slots__ = ("_cx", "_inner", "_outer")

    def __init__(self, cx: Context, inner: Mode) -> None:
        self._cx, self._outer, self._inner = cx, cx.mode, inner

    def __enter__(self) -> None:
        self._cx.mode = self._inner

    def __exit__(self, *_: object) -> None:
        self._cx.mode = self._outer


class Abandoned(Exception):
    """Gives up a construct whose fault is already reported."""


class Context:
    def __init__(
        self,
        library: tree.Library,
        report: Report,
        declare_from_library: Callable[[Context, tree.Symbol], None],
        *,
        unsafe: bool = False,
    ) -> None:
        self.report = report
        self.unsafe = unsafe
        self.observer: Observer | None = None
        self.supervisor: Supervisor = lambda cx, node: _NO_CHANGE
        self.counters = Counters()
        self.counters.activate()

        self.names = Names()
        self.facts = Facts()
        self.path = Path()
        self.library = Library(library)
        self.mode = Mode(Frame("the top level", ALL_EFFECTS))

        # What is judged at the end, when the whole program is known.
        self.annotations = Annotations(self.facts)
        self.templates = Templates()
        self.channels = ChannelRules(self.counters)
        self.protocols: dict[Const, list[Label]] = {}
        self.multiparty: dict[tree.Multiparty, Protocol] = {}
        self.steps: list[Step] = []
        self.matched_in_proofs: dict[Const, Span] = {}
        self.replaced_borrower: Span | None = None  # see `Loans._keep_tails`
        self.casts: list[tuple[Term, Term]] = []
        self.at_end: list[Callable[[], None]] = []  # run only if the program has no error

        self._declare_from_library = declare_from_library
        self._basis: dict[tuple[str, int], Const] = {}

    # Modes

    def within(self, **changes: Unpack[_Changes]) -> AbstractContextManager[None]:
        return _Within(self, self.mode._replace(**changes))

    def proof_mode(self, proof: bool = True) -> AbstractContextManager[None]:
        # Every argument of every call comes by here, and few are proofs.
        return self.within(proof=True) if proof and not self.mode.proof else _NO_CHANGE

    def below_top_level(self) -> AbstractContextManager[None]:
        return self.within(top_level=False) if self.mode.top_level else _NO_CHANGE

    # Names

    def load(self, symbol: tree.Symbol) -> None:
        if symbol.entry is not None:
            self._declare_from_library(self, symbol)

    def value(self, symbol: tree.Symbol) -> Entity:
        if symbol not in self.names.values:
            self.load(symbol)
            if symbol not in self.names.values:
                raise Abandoned  # its declaration was faulty
        return self.names.values[symbol]

    def static(self, symbol: tree.Symbol) -> Sequence[Const | Term]:
        if symbol not in self.names.statics:
            self.load(symbol)
            if symbol not in self.names.statics:
                raise Abandoned  # its declaration was faulty
        return self.names.statics[symbol]

    def basic(self, name: str, *arguments: Term) -> App:
        """One of the library's types, whatever the program has shadowed."""
        key = (name, len(arguments))
        if key not in self._basis:
            self._basis[key] = next(
                found
                for symbol in self.library.index.statics(name)
                for found in self.static(symbol)
                if isinstance(found, Const) and len(found.parameters or ()) == len(arguments)
            )
        return App(self._basis[key], arguments)

    def constructor(self, symbol: tree.Symbol, span: Span) -> Constructor:
        found = self.value(symbol)
        if not isinstance(found, Constructor):
            fail("name-not-constructor", span, f"{symbol.name} is not a constructor")
        return found

    def use_proofs(self, proofs: set[Definition]) -> None:
        for proof in proofs:
            proof.users.update(self.mode.proving)
        if self.mode.step:
            self.mode.step.proofs |= proofs

    # Variables and unknowns

    def skolem(self, variable: Var) -> Var:
        """A fixed unknown in the place of a bound variable."""
        return Var(variable.name, variable.sort, self.facts.depth, variable)

    def unknown(self, variable: Var, span: Span) -> Meta:
        """An unknown for the checker to choose, in the place of a bound variable."""
        meta = Meta(variable.name, variable.sort, self.facts.depth)
        self.instantiated(variable, meta, span)
        return meta

    def instantiated(self, variable: Var, term: Term, span: Span) -> None:
        if variable.sort.kind in ("type", "arrow", "data"):  # a datasort may hold types
            self.channels.flow(variable.origin, term, span)
            if variable.sort is STORABLE:
                self.channels.forbid(term, span, "stored")

    # Results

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

    def end_if_outdated(self) -> None:
        if self.report.is_outdated:
            raise Outdated

    def recover(self, fault: CompileError | Abandoned) -> None:
        if isinstance(fault, CompileError):
            self.report.add(fault.diagnostic)
        # Abandoned code goes unchecked, so the program must not be accepted afterwards.
        if not self.report.errors and not self.report.partial:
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
