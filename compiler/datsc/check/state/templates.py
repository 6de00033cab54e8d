"""The implementations and uses of templates, recorded while checking, for `instances` to link."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from datsc.check.state.entities import Definition, Step
from datsc.check.terms.counters import FIRST_STAMP, next_stamp
from datsc.check.terms.rewriting import leaves
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import Const, Lambda, Term, Var
from datsc.core import ir
from datsc.diagnostics.source import Span

_NEVER = 1 << 62
_ARGUMENT = Var("a", VTYPE, stamp=FIRST_STAMP)
# Marks a template argument that was inferred. It is an alias for that argument.
GUESSED = Const("guessed", [VTYPE], VTYPE)
GUESSED.definition, GUESSED.role = Lambda([_ARGUMENT], (), _ARGUMENT), "INV"


class Implementation:
    """One body of a template, for the arguments that match `pattern`."""

    def __init__(
        self,
        template: Definition,
        variables: Sequence[Var],
        pattern: Sequence[Term],
        span: Span,
        check: Callable[[], ir.Lambda],
        anchor: ir.Define | None,
        step: Step | None,
    ) -> None:
        self.template = template
        self.variables = variables
        self.pattern = pattern
        self.span = span
        self.check = check
        self.anchor = anchor  # for a local one, where the instances that need it are defined
        self.step = step  # for one at the top level of the program
        self.position = 0  # in the order of the source
        self.hidden_from = _NEVER  # the position at which the `local` around it ends
        self.code: ir.Lambda | None = None
        self.uses: list[Use] = []
        self._stamp = next_stamp()

    def inner_variables(self) -> set[Var]:
        """Those that the body binds and gives to templates. Each call has its own."""
        return {v for v in self._free() if v.newest > self._stamp}

    def _free(self) -> Iterator[Var]:
        terms = [*self.pattern, *(argument for use in self.uses for argument in use.arguments)]
        found = [leaf for term in terms for leaf in leaves(term) if isinstance(leaf, Var)]
        for local in {local for use in self.uses for local in use.scope} - {self}:
            found += local._free()
        return (variable for variable in found if variable not in self.variables)


class Use(NamedTuple):
    template: Definition
    arguments: Sequence[Term]
    reference: ir.Get
    span: Span
    scope: tuple[Implementation, ...]  # the local ones in scope, within the enclosing template
    position: int  # of the latest top-level implementation
    assumed: tuple[Const, ...]


class Visible(NamedTuple):
    """An implementation, and for a local one in a template, the instance that holds it."""

    implementation: Implementation
    owner: Instance | None


class Instance:
    def __init__(
        self, source: Visible, mapping: dict[Var, Term], scope: tuple[Visible, ...]
    ) -> None:
        self.implementation, self.owner = source
        self.mapping = mapping
        self.scope = scope
        self.targets: list[Instance | None] = []  # for each use in the body; None for a label


class Templates:
    def __init__(self) -> None:
        self.top_level: dict[Definition, list[Implementation]] = {}
        self.scope: tuple[Implementation, ...] = ()
        self.added: list[Implementation] = []  # all but the library's top-level ones
        self.roots: list[Use] = []  # the uses outside any template
        self._uses = self.roots
        self._count = 0
        self._latest = 0

    def use(
        self,
        template: Definition,
        arguments: Sequence[Term],
        reference: ir.Get,
        span: Span,
        assumed: Sequence[Const],
    ) -> None:
        position = 0 if span.source.in_library else self._latest
        use = Use(template, arguments, reference, span, self.scope, position, tuple(assumed))
        self._uses.append(use)

    def add(self, implementations: Sequence[Implementation], *, lazily: bool) -> list[ir.Statement]:
        """Brings implementations into scope. The library's are checked only when needed."""
        self._count += 1
        for implementation in implementations:
            if implementation.anchor:
                implementation.position = self._count
                self.scope += (implementation,)
            else:
                self.top_level.setdefault(implementation.template, []).append(implementation)
                if not lazily:
                    implementation.position = self._latest = self._count
        for implementation in () if lazily else implementations:
            self.added.append(implementation)
            self.check(implementation)
        anchor = implementations[0].anchor
        return [anchor] if anchor else []

    def hide(self, implementations: Sequence[Implementation]) -> None:
        """Ends the scope of those that stand in the head of a `local`."""
        self.scope = tuple(each for each in self.scope if each not in implementations)
        self._count += 1
        for implementation in implementations:
            if not implementation.anchor:
                implementation.hidden_from = min(implementation.hidden_from, self._count)
                self._latest = self._count

    def check(self, implementation: Implementation) -> None:
        outer = self.scope, self._uses
        self.scope, self._uses = (), implementation.uses
        try:
            implementation.code = implementation.check()
        finally:
            self.scope, self._uses = outer
