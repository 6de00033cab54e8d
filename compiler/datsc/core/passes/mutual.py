"""Merges functions that tail-call each other into one that tail-calls itself.

The merged function's first parameter says whose body to run. Each of the originals stays, as a
call to it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from datsc.core import ir
from datsc.core.analysis.graphs import components
from datsc.core.analysis.owning import named, waits
from datsc.core.build import NOTHING, block, effect, retype
from datsc.core.shapes import ANY, Shape
from datsc.core.traverse import (
    callee,
    definitions,
    pass_on,
    rebuild,
    rebuild_program,
    rewrite_tails,
    substitute,
    tails,
    with_body,
)
from datsc.core.types import UNKNOWN, Signature

_Functions = dict[ir.Local, ir.Lambda]


def merge_mutual_tail_calls(program: ir.Program) -> ir.Program:
    program = rebuild_program(program, _rewrite)
    # At the top level, every function can see every other.
    program.statements = _merge_among(program.statements)
    return program


def _rewrite(node: ir.Expression) -> ir.Expression:
    node = rebuild(node, _rewrite)
    if isinstance(node, ir.Block):
        node.statements = [new for old in node.statements for new in _merge_among([old])]
    return node


def _merge_among(statements: Sequence[ir.Statement]) -> Sequence[ir.Statement]:
    functions = definitions(statements)
    if len(functions) < 2:
        return statements
    graph = {
        local: [target for tail in tails(function.body) if (target := callee(tail))]
        for local, function in functions.items()
    }
    replacements: dict[ir.Local, _Functions] = {}
    for cycle in components(graph):
        if len(cycle) > 1:
            merged = _Merger({local: functions[local] for local in cycle})
            replacements |= {local: {local: merged.entry(local)} for local in cycle}
            replacements[cycle[0]][merged.name] = merged.function()

    def replaced(define: ir.Define) -> ir.Define:
        groups = [replacements.get(local, {local: old}) for local, old in define.functions]
        return ir.Define([pair for group in groups for pair in group.items()])

    return [replaced(item) if isinstance(item, ir.Define) else item for item in statements]


class _Merger:
    def __init__(self, functions: _Functions) -> None:
        self._functions = functions
        self.name = ir.Local("_".join([local.name for local in functions][:2]) + "_loop")
        self._states: dict[ir.Local, ir.Constant] = {}
        self._slot_of: dict[ir.Local, ir.Local] = {}
        # Parameters of one name share a slot, so passing one on costs nothing.
        slots: dict[tuple[str, str, str, int], ir.Local] = {}
        namesakes: Counter[str] = Counter()
        for local, function in functions.items():
            namesakes[local.name] += 1
            suffix = f" {namesakes[local.name]}" if namesakes[local.name] > 1 else ""
            self._states[local] = ir.Constant(local.name + suffix)
            seen: Counter[str] = Counter()
            for parameter in function.parameters:
                seen[parameter.name] += 1
                key = (parameter.name, parameter.storage, parameter.role, seen[parameter.name])
                slot = replace(parameter, hint="", is_natural=False, type=None)
                self._slot_of[parameter] = slots.setdefault(key, slot)
        self._slots = list(slots.values())

    def entry(self, local: ir.Local) -> ir.Lambda:
        function = self._functions[local]
        arguments = [pass_on(parameter) for parameter in function.parameters]
        unused: list[ir.Expression] = [ir.Constant(None)] * len(self._slots)
        return with_body(function, self._call(local, arguments, unused, ir.Site(function.span)))

    def function(self) -> ir.Lambda:
        state = ir.Local("state", shape=lambda: Shape("str"))
        *others, last = self._functions
        body = self._body(last)
        for local in reversed(others):
            site = ir.Site(self._functions[local].span)
            test = ir.Primitive("prim#eq", [ir.Get(state), self._states[local]], site)
            body = ir.If(test, self._body(local), body)
        first = self._functions[others[0]]
        merged = ir.Lambda([state, *self._slots], body, first.span, first.result_hint)
        merged.result_shape = self._result_shape
        return merged

    def _result_shape(self) -> Shape:
        shapes = {function.result_shape() for function in self._functions.values()}
        return shapes.pop() if len(shapes) == 1 else ANY

    def _body(self, local: ir.Local) -> ir.Expression:
        unused = [NOTHING if slot.holds else pass_on(slot) for slot in self._slots]

        def jump(tail: ir.Expression) -> ir.Expression:
            target = callee(tail)
            if target is None or target not in self._functions:
                return tail
            assert isinstance(tail, ir.Call)
            return self._call(target, tail.arguments, unused, tail.site)

        function = self._functions[local]
        renaming = {p: ir.Get(self._slot_of[p]) for p in function.parameters}
        # A slot is one variable for all the functions, so each body says what it finds there.
        types = {self._slot_of[p]: p.type or UNKNOWN for p in function.parameters}
        marks = [
            retype(ir.Get(slot), Signature(None, types.get(slot, UNKNOWN)), function.span)
            for slot in self._slots
            if slot.holds
        ]
        idle = [ir.Get(s, True) for s in self._slots if s.owns and s not in types]
        if idle:
            span = function.span
            marks.insert(0, effect(ir.Primitive("prim#release", idle, ir.Site(span)), span))
        return block(marks, rewrite_tails(substitute(function.body, renaming), jump))

    def _call(
        self,
        target: ir.Local,
        arguments: Sequence[ir.Expression],
        unused: list[ir.Expression],
        site: ir.Site,
    ) -> ir.Expression:
        slots = [self._slot_of[parameter] for parameter in self._functions[target].parameters]
        given = dict(zip(slots, arguments, strict=True))
        statements = []
        if slots != [slot for slot in self._slots if slot in given]:
            # The slots are in another order than the one in which the arguments must run.
            for slot, value in given.items():
                if not isinstance(value, ir.Constant | ir.Address) and not waits(value):
                    statement, given[slot] = named(f"next_{slot.name}", value, site)
                    statements.append(statement)
        values = [given.get(slot, other) for slot, other in zip(self._slots, unused, strict=True)]
        call = ir.Call(ir.Get(self.name), [self._states[target], *values], site)
        return ir.Block(statements, call) if statements else call
