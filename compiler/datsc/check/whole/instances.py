"""Finds the implementation that each use of a template means.

The latest one that matches wins, among those in scope at the outermost use and those that the
templates on the way have added. The result is a graph of instances, for `linking`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from datsc.check.rules import library
from datsc.check.state.context import FAULTS, Abandoned, Context, fail
from datsc.check.state.entities import Definition
from datsc.check.state.templates import Instance, Use, Visible
from datsc.check.terms.rewriting import (
    fingerprint,
    is_faulty,
    solved,
    substituter,
)
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import Term, Var
from datsc.check.whole.instance_choice import Found, choose
from datsc.diagnostics.report import CompileError, Diagnostic, Related

MOST_NESTED = 100
MOST_INSTANCES = 20_000
_LARGEST_ARGUMENT = 2_000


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
        self.cx.counters.begin(self._root.span)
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
        if template.primitive:
            return self._derived(exact, template, arguments)
        found_at, source, mapping = self._find(use, arguments, scope)
        key = (source, shape)
        if earlier := self._recursion(key, scope):
            return earlier
        if len(self._path) > MOST_NESTED or len(self.instances) > MOST_INSTANCES:
            self._give_up()
        implementation, cx = source.implementation, self.cx
        if any(step.instance.implementation is implementation for step in self._path):
            # The outer call has its own `n`, so its hook for `int(n)` must not serve this call.
            inner_variables = implementation.inner_variables()
            mapping = mapping | {v: Var(v.name, v.sort, v.depth, v) for v in inner_variables}
        instance = self._known[exact] = Instance(source, mapping, scope)
        self.instances.append(instance)
        self._path.append(_Step(instance, key, use, arguments, found_at))
        if implementation.code is None:
            library.in_library_body(cx, partial(cx.templates.check, implementation))
        visit = substituter(mapping)
        for inner in implementation.uses:
            added = tuple(Visible(local, instance) for local in inner.scope)
            instance.targets.append(
                self._resolve(inner, [visit(a) for a in inner.arguments], scope + added)
            )
        self._path.pop()
        return instance

    def _derived(self, key: object, template: Definition, arguments: Sequence[Term]) -> Instance:
        from datsc.check.boundary import json  # late, as few programs need it

        made = json.implementation(self.cx, template, arguments[0], self._root.span)
        self.instances.append(Instance(Visible(made, None), {}, ()))
        return self._known.setdefault(key, self.instances[-1])

    def _recursion(self, key: object, scope: tuple[Visible, ...]) -> Instance | None:
        """The enclosing instance that this use calls again, unless a hook has changed since."""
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
        library.load_implementations(self.cx, template)
        limit = self._root.position
        known = self.cx.templates.top_level.get(template, [])
        visible = [each for each in known if each.position <= limit < each.hidden_from]
        for implementation in sorted(visible, key=lambda each: each.position)[::-1]:
            yield -1, Visible(implementation, None)

    def _find(self, use: Use, arguments: Sequence[Term], scope: Sequence[Visible]) -> Found:
        candidates = list(self._candidates(use.template, scope))
        uses = [self._root, *[step.use for step in self._path]]
        assumed = list({const for use in uses for const in use.assumed})
        found = choose(self.cx, candidates, arguments, assumed)
        if found is None:  # those that are out of scope serve only where no other does
            others = self.cx.templates.top_level.get(use.template, [])
            found = choose(self.cx, [(-1, Visible(i, None)) for i in others], arguments, assumed)
        if found is None:
            raise CompileError(self._missing(use, arguments))
        for variable in found[1].implementation.variables:
            self.cx.instantiated(variable, found[2][variable], self._root.span)
        return found

    def _missing(self, use: Use, arguments: Sequence[Term]) -> Diagnostic:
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
        message = f"nothing implements {names[-1]}"
        span = self._root.span
        return Diagnostic("name-no-instance", span, message, "", tuple(related), tuple(notes))

    def _give_up(self) -> None:
        names = list(dict.fromkeys(step.use.template.name for step in self._path))
        notes = ["through " + ", ".join(names)] if names else []
        notes.append("help: a template that calls itself must do so at the same type arguments")
        fail("limit-instances", self._root.span, "this needs templates without end", notes=notes)
