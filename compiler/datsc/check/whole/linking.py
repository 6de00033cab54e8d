"""Writes out the instances of templates: one copy of a body for each way that it is used.

Instances that run the same code are merged. Each copy is defined beside the innermost local
implementation that it calls, directly or not, so that it sees the variables of that one.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeAlias

from datsc.check.state.templates import Implementation, Instance
from datsc.check.whole.instances import Resolver
from datsc.core import ir
from datsc.core.analysis.graphs import reachable


class _Copy:
    """The instances that share one function."""

    def __init__(self, instance: Instance) -> None:
        self.implementation: Implementation = instance.implementation
        self.local = ir.Local(instance.implementation.template.name)
        self.owner: _Copy | None = None
        self.targets: list[_Copy | None] = []
        self.needs: set[_Anchor] = set()
        self.renamed: ChainMap[ir.Local, ir.Local] = ChainMap()


_Anchor: TypeAlias = tuple[Implementation, _Copy | None]


def link(resolver: Resolver) -> list[ir.Statement]:
    """Points each use at its copy. Gives the copies that belong at the top level."""
    copies = _merge(resolver.instances)
    distinct = list(dict.fromkeys(copies.values()))
    _find_needs(distinct)
    placed: dict[tuple[ir.Define | None, _Copy | None], list[_Copy]] = {}
    for copy in distinct:
        implementation, owner = max(copy.needs, key=_nesting, default=(None, None))
        placed.setdefault((implementation.anchor if implementation else None, owner), []).append(
            copy
        )
    for use, instance in resolver.roots:
        use.reference.local = copies[instance].local
    top_level = ir.Define([])
    writer = _Writer(placed)
    for (anchor, owner), group in placed.items():
        if owner is None:
            (anchor or top_level).functions = writer.functions(group)
    return [top_level] if top_level.functions else []


def _merge(instances: Sequence[Instance]) -> dict[Instance, _Copy]:
    """Refines the partition by implementation until instances of a class call the same classes."""
    classes: dict[Instance | None, int] = {i: id(i.implementation) for i in instances}
    count = 0
    while True:
        numbers: dict[object, int] = {}
        classes = {
            i: numbers.setdefault(
                (classes[i], *map(classes.get, (i.owner, *i.targets))), len(numbers)
            )
            for i in instances
        }
        if len(numbers) == count:
            break
        count = len(numbers)
    by_class: dict[int, _Copy] = {}
    copies = {
        i: by_class.get(classes[i]) or by_class.setdefault(classes[i], _Copy(i)) for i in instances
    }
    for instance, copy in copies.items():
        copy.owner = copies[instance.owner] if instance.owner else None
        copy.targets = [copies[target] if target else None for target in instance.targets]
    return copies


def _find_needs(copies: Sequence[_Copy]) -> None:
    for copy in copies:
        if copy.implementation.anchor:
            copy.needs.add((copy.implementation, copy.owner))
    changed = True
    while changed:
        changed = False
        for copy in reversed(copies):
            called = [need for target in copy.targets if target for need in target.needs]
            if added := {need for need in called if need[1] is not copy} - copy.needs:
                copy.needs |= added
                changed = True


def _nesting(anchor: _Anchor) -> tuple[int, int]:
    implementation, owner = anchor
    outer = max(map(_nesting, owner.needs), default=(0, 0))[0] + 1 if owner else 0
    return outer, implementation.position


def _is_default(copy: _Copy) -> bool:
    """Whether only the library's top-level implementations run, so that it knows what they do."""
    inside = reachable([copy], lambda each: [target for target in each.targets if target])
    return all(
        each.implementation.span.source.in_library and not each.implementation.anchor
        for each in inside
    )


@cache
def _cloned_fields(kind: type) -> list[str]:
    """Empty for what all copies share."""
    is_shared = not is_dataclass(kind) or issubclass(kind, (ir.Constructor, ir.Constant))
    return [] if is_shared else [field.name for field in fields(kind)]


class _Writer:
    def __init__(self, placed: dict[tuple[ir.Define | None, _Copy | None], list[_Copy]]) -> None:
        self.placed = placed

    def functions(self, group: Sequence[_Copy]) -> list[tuple[ir.Local, ir.Lambda]]:
        return [(copy.local, self._function(copy)) for copy in group]

    def _function(self, copy: _Copy) -> ir.Lambda:
        if copy.owner:
            copy.renamed = copy.owner.renamed.new_child()
        renamed = copy.renamed
        pairs = zip(copy.implementation.uses, copy.targets, strict=True)
        targets = {use.reference: target for use, target in pairs if target}

        def bind(local: ir.Local) -> None:
            renamed[local] = replace(local)

        def clone(node: Any) -> Any:
            kind: Any = type(node)
            if kind is ir.Local:
                return renamed.get(node, node)
            if kind is list or kind is tuple:
                return kind(map(clone, node))
            if not (names := _cloned_fields(kind)):
                return node
            if kind is ir.Get and node in targets:
                return ir.Get(targets[node].local)
            if kind is ir.Primitive and node.name == "prim#is_default":
                return ir.Constant(_is_default(targets[node.arguments[0]]))
            if kind is ir.Define and not node.functions:
                return ir.Define(self.functions(self.placed.get((node, copy), ())))
            if kind in (ir.Anything, ir.Alias) and node.local:
                bind(node.local)
            for local in node.parameters if kind is ir.Lambda else ():
                bind(local)
            for local, _ in node.functions if kind is ir.Define else ():
                bind(local)
            return kind(*[clone(getattr(node, name)) for name in names])

        function: ir.Lambda = clone(copy.implementation.code)
        return function
