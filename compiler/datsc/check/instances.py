"""Finds the implementation that each use of a template means.

The latest one that matches wins, among those in scope at the outermost use and those that the
templates on the way have added. The result is a graph of instances, for `linking`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from datsc.check import declarations, operators
from datsc.check.context import FAULTS, Abandoned, Context, fail
from datsc.check.entities import Definition
from datsc.check.rewriting import (
    core,
    fingerprint,
    is_faulty,
    role_of,
    solved,
    substitute,
    substituter,
    unfold,
)
from datsc.check.shapes import fits
from datsc.check.show import Printer
from datsc.check.subtyping import holds
from datsc.check.templates import Implementation, Use
from datsc.check.terms import App, Const, Forall, Meta, Term, Var
from datsc.check.unknowns import opened
from datsc.check.variance import BOTH, OUTPUT, polarity
from datsc.diagnostics.report import Related

MOST_NESTED = 100
MOST_INSTANCES = 50_000
_LARGEST_ARGUMENT = 2_000
_ANY_DEPTH = 1 << 30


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


class _Step(NamedTuple):
    """An instance whose body is being resolved."""

    instance: Instance
    key: object
    use: Use
    arguments: Sequence[Term]
    found_at: int  # its place in the scope; below zero for the top level


class Resolver:
    def __init__(self, cx: Context) -> None:
        self.cx = cx
        self.instances: list[Instance] = []
        self.roots: list[tuple[Use, Instance]] = []
        self._known: dict[object, Instance] = {}
        self._path: list[_Step] = []
        self._polarities: dict[Definition, list[int]] = {}

    def resolve_root(self, use: Use) -> None:
        self._root = use
        scope = tuple(Visible(implementation, None) for implementation in use.scope)
        try:
            if instance := self._resolve(use, [solved(a) for a in use.arguments], scope):
                self.roots.append((use, instance))
        except FAULTS as fault:
            self.cx.recover(fault)
            self._path.clear()

    def _resolve(
        self, use: Use, arguments: Sequence[Term], scope: tuple[Visible, ...]
    ) -> Instance | None:
        template = use.template
        if template.label:
            return None
        if any(argument.size > _LARGEST_ARGUMENT for argument in arguments):
            self._give_up()
        if any(map(is_faulty, arguments)):
            raise Abandoned
        shape = tuple(map(fingerprint, arguments))
        exact = (template, shape, scope, self._root.position, self._root.assumed)
        if exact in self._known:
            return self._known[exact]
        found_at, source, mapping = self._find(use, arguments, scope)
        key = (source, shape)
        if earlier := self._recursion(key, scope):
            return earlier
        if len(self._path) > MOST_NESTED or len(self.instances) > MOST_INSTANCES:
            self._give_up()
        instance = self._known[exact] = Instance(source, mapping, scope)
        self.instances.append(instance)
        self._path.append(_Step(instance, key, use, arguments, found_at))
        implementation, cx = source.implementation, self.cx
        if implementation.code is None:
            declarations.in_library_body(cx, partial(cx.templates.check, implementation))
        visit = substituter(mapping)
        for inner in implementation.uses:
            added = tuple(Visible(local, instance) for local in inner.scope)
            instance.targets.append(
                self._resolve(inner, [visit(a) for a in inner.arguments], scope + added)
            )
        self._path.pop()
        return instance

    def _recursion(self, key: object, scope: tuple[Visible, ...]) -> Instance | None:
        """The instance on the way here that this use means, unless a hook has been replaced since."""
        for number, step in enumerate(self._path):
            if step.key == key:
                known = len(step.instance.scope)
                hooks = {s.use.template for s in self._path[number + 1 :] if s.found_at < known}
                if all(
                    later.owner is step.instance or later.implementation.template not in hooks
                    for later in scope[known:]
                ):
                    return step.instance
        return None

    def _candidates(
        self, template: Definition, scope: Sequence[Visible]
    ) -> Iterator[tuple[int, Visible]]:
        for position in reversed(range(len(scope))):
            if scope[position].implementation.template is template:
                yield position, scope[position]
        declarations.load_implementations(self.cx, template)
        limit = self._root.position
        # Those that come later in the program serve only where no earlier one does.
        order = sorted(
            reversed(self.cx.templates.top_level.get(template, ())),
            key=lambda i: (i.position > limit, i.position if i.position > limit else -i.position),
        )
        for implementation in order:
            yield -1, Visible(implementation, None)

    def _find(
        self, use: Use, arguments: Sequence[Term], scope: Sequence[Visible]
    ) -> tuple[int, Visible, dict[Var, Term]]:
        candidates = list(self._candidates(use.template, scope))
        for number, (position, source) in enumerate(candidates):
            if (mapping := self._match(source, arguments, ())) is not None:
                implementation = source.implementation
                if all(term in implementation.variables for term in implementation.pattern):
                    # What an abstract type stands for says more than a body for any type does.
                    return self._find_assumed(candidates[:number], arguments) or (
                        position,
                        source,
                        mapping,
                    )
                return position, source, mapping
        if found := self._find_assumed(candidates, arguments):
            return found
        show = Printer()
        chain = [*[(step.use, step.arguments) for step in self._path], (use, arguments)]
        names = [f"{u.template.name}<{', '.join(map(show, terms))}>" for u, terms in chain]
        related = [
            Related(inner.span, f"{outer} uses {name} here")
            for outer, name, (inner, _) in zip(names, names[1:], chain[1:], strict=False)
            if not inner.span.source.in_library
        ]
        notes = ["through " + ", ".join(names[:-1])] if len(names) > 1 else []
        notes.append(f"help: write implement {names[-1]} before this use")
        fail(
            "name-no-instance",
            self._root.span,
            f"nothing implements {names[-1]}",
            "",
            related,
            notes,
        )

    def _find_assumed(
        self, candidates: Sequence[tuple[int, Visible]], arguments: Sequence[Term]
    ) -> tuple[int, Visible, dict[Var, Term]] | None:
        uses = [self._root, *[step.use for step in self._path]]
        assumed = {const for use in uses for const in use.assumed}
        for position, source in candidates if assumed else ():
            if (mapping := self._match(source, arguments, list(assumed))) is not None:
                return position, source, mapping
        return None

    def _match(
        self, source: Visible, arguments: Sequence[Term], assumed: Sequence[Const]
    ) -> dict[Var, Term] | None:
        """What the implementation's variables stand for, if it can serve these arguments."""
        cx, (implementation, owner) = self.cx, source
        outer = owner.mapping if owner else {}
        pattern = [substitute(term, outer) for term in implementation.pattern]
        unknown: dict[Var, Term] = {
            v: Meta(v.name, v.sort, _ANY_DEPTH) for v in implementation.variables
        }
        pattern = [substitute(term, unknown) for term in pattern]
        for const in assumed:
            const.definition = const.representation
        depth, cx.depth = cx.depth, _ANY_DEPTH
        try:
            with cx.supposing():
                matched = all(map(fits, arguments, pattern)) and holds(
                    cx,
                    self._pairs(implementation.template, arguments, pattern),
                    implementation.span,
                )
        finally:
            cx.depth = depth
            for const in assumed:
                const.definition = None
        if not matched:
            return None
        for variable, meta in unknown.items():
            cx.instantiated(variable, meta, self._root.span)
        return outer | {variable: solved(meta) for variable, meta in unknown.items()}

    def _pairs(
        self, template: Definition, arguments: Sequence[Term], pattern: Sequence[Term]
    ) -> list[tuple[Term, Term]]:
        """A body for `int` can serve `int(3)` only where the template takes it and gives none."""
        declared = template.type
        assert isinstance(declared, Forall)
        if template not in self._polarities:
            self._polarities[template] = [polarity(declared.body, v) for v in declared.variables]
        pairs = []
        for argument, term, variable, found in zip(
            arguments, pattern, declared.variables, self._polarities[template], strict=True
        ):
            if found == BOTH or variable.sort.kind != "type" or isinstance(term, Meta):
                box = Const("instance", [variable.sort], variable.sort)
                pairs.append((App(box, (argument,)), App(box, (term,))))
            elif found == OUTPUT:
                pairs.append((term, argument))
            else:
                pairs.append((self._with_length(argument), term))
        return pairs

    def _with_length(self, type: Term) -> Term:
        """No list is shorter than nothing, which lets a body for `List0` serve any list."""
        if role_of(core(type)) not in ("list", "list_vt"):
            return type
        head = unfold(opened(self.cx, type))
        if isinstance(head, App):
            self.cx.solver.assume(operators.non_negative(head.arguments[1]))
        return head

    def _give_up(self) -> None:
        names = list(dict.fromkeys(step.use.template.name for step in self._path))
        notes = ["through " + ", ".join(names)] if names else []
        notes.append("help: a template that calls itself must do so at the same type arguments")
        fail("limit-instances", self._root.span, "this needs templates without end", notes=notes)
