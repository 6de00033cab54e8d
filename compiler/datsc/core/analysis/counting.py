"""Recognises loops that count, which Python writes as `for ... in range(...)`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from datsc.core import ir
from datsc.core.analysis.primitives import is_integer, is_stable
from datsc.core.traverse import as_block, assigns, top_level_locals, used_locals, walk

# For each test that keeps a loop going: the direction, and whether the bound itself is reached.
_TESTS = {"prim#lt": (1, 0), "prim#le": (1, 1), "prim#gt": (-1, 0), "prim#ge": (-1, 1)}


class Count(NamedTuple):
    variable: ir.Local
    stop: ir.Expression
    step: int


def count_of(
    test: ir.Expression,
    stays: bool,
    variable: ir.Local,
    successors: Sequence[ir.Expression],
    start: ir.Expression | None = None,
) -> Count | None:
    """The count that a loop makes, if it makes one.

    The loop goes on while `test` equals `stays`, and each round ends with one of the given next
    values.
    """
    steps = {_step(variable, successor) for successor in successors}
    match test, [*steps]:
        case ir.Primitive("prim#eq" | "prim#ne" as name, [ir.Get(local), bound]), [step] if (
            local is variable and stays == (name == "prim#ne")
        ):
            if _meets(variable, start, bound, step):
                return Count(variable, bound, step)
        case ir.Primitive(name, [ir.Get(local), bound]), [step] if (
            name in _TESTS and local is variable and all(map(is_integer, test.arguments))
        ):
            direction, reached = _TESTS[name]
            if not stays:
                direction, reached = -direction, 1 - reached
            if step * direction > 0 and is_stable(bound) and local not in used_locals(bound):
                return Count(variable, _plus(bound, direction * reached, test.site), step)
    return None


def _meets(
    variable: ir.Local, start: ir.Expression | None, bound: ir.Expression, step: int
) -> bool:
    """Whether a counter that stops only on `=` is sure to meet its bound, and not start past it."""
    if step == -1:
        return variable.is_natural and _is_zero(bound)
    match bound:
        case ir.Get(local) if local.is_natural and local is not variable:
            return step == 1 and _is_zero(start)
        case ir.Constant(int() as number) if number >= 0:
            return step == 1 and _is_zero(start)
    return False


def _is_zero(node: ir.Expression | None) -> bool:
    return isinstance(node, ir.Constant) and is_integer(node) and node.value == 0


def _step(variable: ir.Local, successor: ir.Expression) -> int:
    match successor:
        case ir.Primitive("prim#add" | "prim#sub", [ir.Get(local), ir.Constant(int() as step)]):
            if local is variable:
                return step if successor.name == "prim#add" else -step
    return 0


def _plus(value: ir.Expression, amount: int, site: ir.Site) -> ir.Expression:
    match value:
        case ir.Constant(int() as number):
            return ir.Constant(number + amount)
        case ir.Primitive(_, [ir.Get(local), _]) if amount and _step(local, value) == -amount:
            return ir.Get(local)
    name = "prim#add" if amount > 0 else "prim#sub"
    return ir.Primitive(name, [value, ir.Constant(1)], site) if amount else value


def counted_loops(program: ir.Program) -> dict[ir.Loop, Count]:
    """The `for` loops whose counter is not read after the loop.

    Python leaves the counter one step short of where ATS does, so only these can use `range`.
    """
    candidates: dict[ir.Local, dict[ir.Loop, Count]] = defaultdict(dict)
    for block in walk(as_block(program)):
        if isinstance(block, ir.Block):
            values = [s.value if isinstance(s, ir.Bind) else None for s in block.statements]
            for before, loop in pairwise([*values, block.result]):
                match before, loop:
                    case ir.Set(first), ir.Loop(test, body, ir.Set(local, successor)) if (
                        first is local and local.storage == "mutable" and not assigns(body, local)
                    ):
                        if count := count_of(test, True, local, [successor]):
                            candidates[local][loop] = count
    reads, top_level = _reads([as_block(program)]), top_level_locals(program)
    return {
        loop: count
        for local, loops in candidates.items()
        if local not in top_level and _reads([*loops])[local] == reads[local]
        for loop, count in loops.items()
    }


def _reads(parts: Sequence[ir.Expression]) -> Counter[ir.Local]:
    return Counter(node.local for node in walk(ir.Tuple(parts)) if isinstance(node, ir.Get))
