"""A function that tail-calls itself, seen as a loop."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from datsc.core import ir
from datsc.core.analysis.primitives import never_returns
from datsc.core.traverse import (
    Rewrite,
    bound_by,
    callee,
    pass_on,
    passes_on,
    rewrite_tails,
    tails,
    used_locals,
    walk,
)


def self_calls(name: ir.Local, body: ir.Expression) -> list[ir.Call]:
    return [tail for tail in tails(body) if isinstance(tail, ir.Call) and callee(tail) is name]


def exits(name: ir.Local, body: ir.Expression) -> list[ir.Expression]:
    found: list[ir.Expression] = []

    def note(way_out: ir.Expression) -> ir.Expression:
        found.append(way_out)
        return way_out

    _rewrite_exits(name, body, note)
    return found


def _rewrite_exits(name: ir.Local, node: ir.Expression, rewrite: Rewrite) -> ir.Expression | None:
    """Rewrites the exits of a loop: the largest parts in tail position with no self call.

    Gives None if `node` has no self call in tail position.
    """
    if isinstance(node, ir.Block):
        result = _rewrite_exits(name, node.result, rewrite)
        return result and ir.Block(node.statements, result)
    if not isinstance(node, ir.If):
        return node if self_calls(name, node) else None
    arms = [(arm, _rewrite_exits(name, arm, rewrite)) for arm in (node.then, node.otherwise)]
    if not any(new for _, new in arms):
        return None
    then, otherwise = [new or (old if never_returns(old) else rewrite(old)) for old, new in arms]
    return ir.If(node.test, then, otherwise)


def changing(name: ir.Local, function: ir.Lambda) -> list[int]:
    """The positions of the parameters that some round gives a new value."""
    calls = self_calls(name, function.body)
    return [
        index
        for index, parameter in enumerate(function.parameters)
        if not all(passes_on(call.arguments[index], parameter) for call in calls)
    ]


def can_iterate(name: ir.Local, function: ir.Lambda) -> bool:
    """Whether a function that mentions itself, and has no `try`, is nothing but a loop."""
    body = function.body
    if used_locals(body).count(name) != len(self_calls(name, body)):
        return False
    if any(function.parameters[index].storage == "cell" for index in changing(name, function)):
        return False
    # A tail call to another function would no longer be one if it stood inside the loop.
    calls = [tail for tail in tails(body) if isinstance(tail, ir.Call) and callee(tail) is not name]
    return not calls or _only_exit(name, function) is not None


def as_iterate(name: ir.Local, function: ir.Lambda) -> ir.Lambda:
    """The same function without recursion. `can_iterate` must hold."""
    positions = changing(name, function)
    result = _only_exit(name, function)

    def recur(tail: ir.Expression) -> ir.Expression:
        if isinstance(tail, ir.Call) and callee(tail) is name:
            return ir.Recur([tail.arguments[index] for index in positions])
        return tail

    variables = [function.parameters[index] for index in positions]
    starts = {variable: replace(variable, storage="value") for variable in variables}
    stripped = result and _rewrite_exits(name, function.body, lambda _: ir.Constant(None))
    body = rewrite_tails(stripped or function.body, recur)
    loop = ir.Iterate(variables, [pass_on(start) for start in starts.values()], body, result)
    parameters: Sequence[ir.Local] = [starts.get(old, old) for old in function.parameters]
    return replace(function, parameters=parameters, body=loop)


def _only_exit(name: ir.Local, function: ir.Lambda) -> ir.Expression | None:
    """The loop's only exit, if there is just one and it can move to after the loop."""
    match exits(name, function.body):
        case [way_out]:
            own = {local for node in walk(way_out) for local in bound_by(node)}
            in_loop = {local for node in walk(function.body) for local in bound_by(node)} - own
            # A way out that never gives a value need not mention the ends that the loop holds.
            may_stop = any(never_returns(n) or isinstance(n, ir.Loop) for n in walk(way_out))
            if may_stop and any(local.owns for local in in_loop):
                return None
            if in_loop.isdisjoint(used_locals(way_out)):
                return way_out
    return None
