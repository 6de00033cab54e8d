"""Gives the hint "int" to variables that are only ever given integers, so that loops can count."""

from __future__ import annotations

from collections import defaultdict

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.analysis.primitives import is_integer
from datsc.core.traverse import all_definitions, as_block, callee, restarts, walk


def hint_integers(program: ir.Program) -> ir.Program:
    functions = all_definitions(program)
    given = _given_values(program)
    # The checker's hint is of a variable's first type, and an assignment can change that.
    doubted = {local for local in given if local.hint != "int" or local.storage != "value"}
    dependents: dict[ir.Local | None, list[ir.Local]] = defaultdict(list)
    for local in doubted:
        parts = given[local]
        while parts:
            match part := parts.pop():
                case ir.Primitive("prim#add" | "prim#sub" | "prim#mul" | "prim#neg", operands):
                    parts += operands
                case ir.If(_, then, otherwise):
                    parts += [then, otherwise]
                case ir.Get(source) if source in doubted:
                    dependents[source].append(local)
                case ir.Constant(None) if local.storage == "mutable":
                    pass  # it has no value yet
                case _:
                    function = functions.get(name) if (name := callee(part)) else None
                    if not (is_integer(part) or (function and function.result_hint == "int")):
                        dependents[None].append(local)
    others = reachable(dependents[None], dependents.__getitem__)
    for local in doubted:
        if local.storage != "cell" and local not in others:
            local.hint = "int"
        elif local.hint == "int":
            local.hint = ""
    return program


def _given_values(program: ir.Program) -> dict[ir.Local, list[ir.Expression]]:
    """The values given to each variable, for the variables where all of them are known."""
    given: dict[ir.Local, list[ir.Expression]] = {}
    for node in walk(as_block(program)):
        match node:
            case ir.Block():
                for statement in node.statements:
                    match statement:
                        case ir.Bind(ir.Anything(ir.Local() as local), value):
                            unknown = [ir.Address(local)] * (local.storage == "cell")
                            given.setdefault(local, []).extend([value, *unknown])
            case ir.Iterate():
                rounds = [node.arguments, *[recur.arguments for recur in restarts(node.body)]]
                for index, local in enumerate(node.parameters):
                    given[local] = [values[index] for values in rounds]
            case ir.Set(local, value) if local in given:
                given[local].append(value)
    return given
