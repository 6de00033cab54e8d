"""Checks the rules that the IR's documentation states, before and after any pass."""

from __future__ import annotations

from collections import Counter

from datsc.core import ir
from datsc.core.analysis.primitives import PRIMITIVES
from datsc.core.traverse import (
    as_block,
    bound_by,
    deep_recursion,
    tails,
    top_level_locals,
    walk,
)


def validate(program: ir.Program) -> list[str]:
    """What is wrong with a program; nothing, for a sound one."""
    whole = as_block(program)
    binders = Counter(local for node in walk(whole) for local in bound_by(node))
    faults = [f"{local.name} is bound twice" for local, count in binders.items() if count > 1]
    top_level = top_level_locals(program)
    with deep_recursion():
        _check_body(whole, None, [top_level], faults)
    return faults


def _check_body(
    body: ir.Expression, function: ir.Lambda | None, outer: list[set[ir.Local]], faults: list[str]
) -> None:
    nodes = list(walk(body, into_functions=False))
    own = {local for node in nodes if not isinstance(node, ir.Lambda) for local in bound_by(node)}
    own.update(function.parameters if function else ())
    loops = [node for node in nodes if isinstance(node, ir.Loop)]
    in_loops = {node for loop in loops for node in walk(loop.body, into_functions=False)}
    restarted = [node.body for node in nodes if isinstance(node, ir.Iterate)]
    restarts = {tail for code in restarted + [body] * bool(function) for tail in tails(code)}
    for node in nodes:
        match node:
            case ir.Lambda():
                _check_body(node.body, node, [*outer, own], faults)
            case ir.Get(local) | ir.Set(local) | ir.Address(local):
                if local not in own and not any(local in scope for scope in outer):
                    faults.append(f"{local.name} is not in scope")
                elif _may_change(local) and local not in own and local not in outer[0]:
                    faults.append(f"a closure captures the mutable {local.name}")
                if isinstance(node, ir.Set) and local.storage == "value":
                    faults.append(f"{local.name} is set but not mutable")
                if isinstance(node, ir.Address) and local.storage != "cell":
                    faults.append(f"{local.name} has no address")
            case ir.Construct() if len(node.items) != node.constructor.arity:
                faults.append(f"{node.constructor.name} has the wrong number of fields")
            case ir.Primitive(name, arguments) if name.startswith("prim#"):
                if name not in PRIMITIVES or not PRIMITIVES[name].accepts(len(arguments)):
                    faults.append(f"no {name} takes {len(arguments)} arguments")
            case ir.Jump() if node not in in_loops:
                faults.append(f"{node.kind} is outside any loop")
            case ir.Recur() if node not in restarts:
                faults.append("recur is not in tail position")


def _may_change(local: ir.Local) -> bool:
    """A record that is mutable only to clear its moved fields is empty when it is captured."""
    return local.storage == "mutable" and not local.owns
