"""Sorts with Python's own sort where the order only compares keys of its two items.

    list0_mergesort(xs, lam (x, y) => compare(y.1, x.1))

becomes a sort by the key `item.1`, falling. The pass runs the order once for each way in which the
keys can compare, and so accepts any spelling. The result is that of the merge sort, also for ties.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable, Mapping, Sequence
from itertools import permutations, product
from math import isnan, nan
from typing import NamedTuple, TypeAlias

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.analysis.primitives import is_harmless
from datsc.core.passes.containers.lists import chain_of
from datsc.core.traverse import (
    all_definitions,
    callee,
    children,
    rebuild,
    rebuild_program,
    substitute,
    used_locals,
    walk,
)

_COMPARISONS = {f"prim#{n}": getattr(operator, n) for n in ("lt", "le", "gt", "ge", "eq", "ne")}
_TOTAL = ("rt#chars.code", "rt#chars.byte", "rt#strings.length")
_SIGNS = (-1, 0, 1)
_MOST_KEYS = 3
_MOST_STEPS = 2000
_LEFT, _RIGHT = ir.Local("left"), ir.Local("right")


class _Difference(NamedTuple):
    """An integer of which only the sign is known."""

    sign: int


_Value: TypeAlias = ir.Expression | _Difference
# How a key of the left item compares with the right's: a sign, or NaN if they are unordered.
_Case: TypeAlias = Sequence[float]


class _Opaque(Exception):
    """The order does more than compare keys."""


class _NewKey(Exception):
    pass


def is_merge_sort(name: ir.Local, function: ir.Lambda) -> bool:
    return name.name == "_merge_sort" and function.span.source.in_library


def sorting_wrappers(functions: Mapping[ir.Local, ir.Lambda]) -> set[ir.Local]:
    """The library's functions that lead to its sort. Inlining them shows each order."""
    sorts = [name for name, function in functions.items() if is_merge_sort(name, function)]
    used = {f: used_locals(x) for f, x in functions.items() if sorts and x.span.source.in_library}
    callers = reachable(sorts, lambda name: [f for f in used if name in used[f]])
    return callers.difference(sorts)


def use_native_sorts(program: ir.Program) -> ir.Program:
    functions = all_definitions(program)
    sorts = {name: f for name, f in functions.items() if is_merge_sort(name, f)}

    def rewrite(node: ir.Expression) -> ir.Expression:
        node = rebuild(node, rewrite)
        if not isinstance(node, ir.Call) or (name := callee(node)) not in sorts:
            return node
        assert name is not None
        items, order = node.arguments
        if node.type and node.type.result.holds:
            return node
        try:
            how = _Order(functions, order).as_arguments(node.site)
        except _Opaque:
            return node
        ordered = ir.Primitive("rt#sorting.by_keys", [items, *how], node.site)
        return chain_of(ordered, sorts[name], node.site)

    return rebuild_program(program, rewrite) if sorts else program


class _Order:
    def __init__(self, functions: Mapping[ir.Local, ir.Lambda], order: ir.Expression) -> None:
        self._functions = functions
        self._order = order
        self._keys: dict[Hashable, ir.Expression] = {}  # of the left item
        self._case: dict[Hashable, float] = {}
        self._values: dict[ir.Local, _Value] = {}
        self._steps = 0

    def as_arguments(self, site: ir.Site) -> list[ir.Expression]:
        """Those of `datsrt.lib.sorting.by_keys` that follow the list."""
        table = self._table()
        count = len(self._keys)
        tie = table[(0,) * count]
        for ranks, directions in product(
            permutations(range(count)), product((1, -1), repeat=count)
        ):
            for unordered in product((0, 1, -1), repeat=count):
                rules = list(zip(ranks, directions, unordered, strict=True))
                if all(_keeps_left(case, rules, tie=tie) == kept for case, kept in table.items()):
                    keys = [self._key(site, *rule) for rule in rules]
                    return [ir.Constant(tie), *keys]
        raise _Opaque

    def _key(self, site: ir.Site, position: int, direction: int, unordered: int) -> ir.Expression:
        key, item = list(self._keys.values())[position], ir.Local("item")
        function = ir.Lambda([item], substitute(key, {_LEFT: ir.Get(item)}), site.span)
        chosen = ir.Constant(None) if isinstance(key, ir.Get) else function
        return ir.Tuple([chosen, ir.Constant(direction), ir.Constant(unordered)])

    def _table(self) -> dict[_Case, bool]:
        """For each case, whether the merge takes the left item first."""
        while len(self._keys) <= _MOST_KEYS:
            try:
                cases = product((*_SIGNS, nan), repeat=len(self._keys))
                return {case: self._outcome(case) for case in cases}
            except _NewKey:
                continue
        raise _Opaque

    def _outcome(self, case: _Case) -> bool:
        self._case, self._steps = dict(zip(self._keys, case, strict=True)), 0
        match self._call(self._value(self._order), [ir.Get(_LEFT), ir.Get(_RIGHT)]):
            case ir.Constant(int() as sign) | _Difference(sign):
                return sign <= 0
        raise _Opaque

    def _call(self, function: _Value, arguments: Sequence[_Value]) -> _Value:
        if not isinstance(function, ir.Lambda) or len(function.parameters) != len(arguments):
            raise _Opaque
        # One table serves all calls, so none may be inside another of the same function.
        if any(parameter in self._values for parameter in function.parameters):
            raise _Opaque
        outer = dict(self._values)
        self._values.update(zip(function.parameters, arguments, strict=True))
        try:
            result = self._value(function.body)
        finally:
            self._values = outer
        if isinstance(result, ir.Lambda):  # it would outlive its variables
            raise _Opaque
        return result

    def _value(self, node: ir.Expression) -> _Value:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise _Opaque
        match node:
            case ir.Constant() | ir.Lambda():
                return node
            case ir.Get(local) | ir.Address(local) if local in self._values:
                return self._values[local]
            case ir.Get(local) if local.storage == "value" and not local.holds:
                return self._functions.get(local) or ir.Get(local)
            case ir.Call():
                return self._call(self._value(node.function), [*map(self._value, node.arguments)])
            case ir.If() if isinstance(test := self._value(node.test), ir.Constant):
                return self._value(node.then if test.value else node.otherwise)
            case ir.Block():
                for statement in node.statements:
                    if not isinstance(statement, ir.Bind):
                        raise _Opaque
                    self._bind(statement.pattern, self._value(statement.value))
                return self._value(node.result)
            case ir.Field() | ir.GetSlot():
                return rebuild(node, lambda whole: _plain(self._value(whole)))
            case ir.Primitive():
                return self._primitive(node, [*map(self._value, node.arguments)])
        raise _Opaque

    def _bind(self, pattern: ir.Pattern, value: _Value) -> None:
        match pattern:
            case ir.Anything(local):
                if local:
                    self._values[local] = value
            case ir.Unpack(items):
                for index, item in enumerate(items):
                    self._bind(item, ir.Field(_plain(value), index))
            case ir.Deconstruct(constructor, items):
                for index, item in enumerate(items):
                    self._bind(item, ir.GetSlot(_plain(value), constructor, index))
            case _:
                raise _Opaque

    def _primitive(self, node: ir.Primitive, operands: Sequence[_Value]) -> _Value:
        compare = _COMPARISONS.get(node.name)
        match node.name, operands:
            case "prim#not", [ir.Constant(truth)]:
                return ir.Constant(not truth)
            case "prim#neg", [ir.Constant(int() as number)]:
                return ir.Constant(-number)
            case "prim#neg", [_Difference(sign)]:
                return _Difference(-sign)
            case _, [ir.Constant(left), ir.Constant(right)] if compare:
                return ir.Constant(compare(left, right))
            case _, [_Difference(sign), ir.Constant(int(0))] if compare:
                return ir.Constant(compare(sign, 0))
        parts = [_plain(operand) for operand in operands]
        if len({_LEFT, _RIGHT}.intersection(used_locals(ir.Tuple(parts)))) == 2:
            if compare:
                return ir.Constant(compare(self._sign(*parts), 0))
            if node.name != "prim#sub":
                raise _Opaque
            order = self._sign(*parts)
            return _Difference(0 if isnan(order) else int(order))
        result = ir.Primitive(node.name, parts, node.site)
        if not is_harmless(result) and node.name not in _TOTAL:
            raise _Opaque
        return result

    def _sign(self, one: ir.Expression, other: ir.Expression) -> float:
        """For the same key of the two items."""
        if _RIGHT in used_locals(one) and _RIGHT not in used_locals(other):
            return -self._sign(other, one)
        shape = _shape(one)
        if _LEFT in used_locals(other) or shape != _shape(
            substitute(other, {_RIGHT: ir.Get(_LEFT)})
        ):
            raise _Opaque
        if shape not in self._keys:
            self._keys[shape] = one
            raise _NewKey
        return self._case[shape]


def _plain(value: _Value) -> ir.Expression:
    if isinstance(value, _Difference | ir.Lambda) or len(list(walk(value))) > _MOST_STEPS // 50:
        raise _Opaque
    return value


def _shape(node: ir.Expression) -> Hashable:
    """Equal for two expressions only if they are the same."""
    head: Hashable
    match node:
        case ir.Constant():
            head = repr(node.value)
        case ir.Get():
            head = node.local
        case ir.Primitive():
            head = node.name
        case _:
            assert isinstance(node, ir.Field | ir.GetSlot)
            head = node.index
    return type(node).__name__, head, tuple(map(_shape, children(node)))


def _keeps_left(case: _Case, rules: Sequence[tuple[int, int, int]], *, tie: bool) -> bool:
    for position, direction, unordered in rules:
        if sign := unordered if isnan(case[position]) else case[position]:
            return sign * direction < 0
    return tie
