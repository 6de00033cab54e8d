"""Flattens blocks and removes what erasure leaves behind, which uncovers tail calls."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from datsc.core import ir
from datsc.core.analysis.owning import bindings, gives_owned
from datsc.core.traverse import moves, rebuild, rebuild_program


def tidy(program: ir.Program) -> ir.Program:
    program = rebuild_program(program, _tidy)
    program.statements = [_named_function(statement) for statement in program.statements]
    return program


def flattened(node: ir.Expression) -> ir.Expression:
    """The same for one expression."""
    return _tidy(node)


def _tidy(node: ir.Expression) -> ir.Expression:
    node = rebuild(node, _tidy)
    match node:
        case ir.Block():
            return _block(node.statements, node.result)
        case ir.Tuple([]):
            return ir.Constant(None)
        case ir.Set(local, value) if ir.vacates(value) and not local.holds:
            return ir.Constant(None)
        case ir.If(ir.Constant(truth)):
            return node.then if truth else node.otherwise
        case ir.If(test, ir.Constant(True), ir.Constant(False)):
            return test
        case ir.If(test, ir.Get() as value, ir.Raise() as failure):
            check = ir.If(test, ir.Constant(None), failure)
            return _block([ir.Bind(ir.Anything(), check, failure.site)], value)
        case ir.If(ir.Block(statements, test), then, otherwise):
            return _block(statements, ir.If(test, then, otherwise))
        case ir.Primitive("prim#identity", [value]):
            return replace(node, name="prim#cast") if gives_owned(node) else value
        case ir.Primitive("prim#ignore"):
            effects = [ir.Bind(ir.Anything(), value, node.site) for value in node.arguments]
            return _block(effects, ir.Constant(None))
        case ir.Primitive("rt#chars.code", [ir.Constant(str(char))]) if len(char) == 1:
            return ir.Constant((ord(char) + 128) % 256 - 128)
        case ir.Primitive("prim#neg", [ir.Constant(int() | float() as number)]):
            return ir.Constant(-number)
        case ir.Primitive(
            "prim#eq" | "prim#ne", [ir.Primitive("prim#imod") as left, ir.Constant(0)]
        ):
            left.name = "prim#nmod"  # both are zero in the same cases, and this is Python's `%`
        case ir.Call(ir.Lambda(parameters, body, inlinable=True)) if all(
            p.storage != "cell" for p in parameters
        ):
            return _block(bindings(parameters, node.arguments, node.site), body)
    return node


def _block(statements: Sequence[ir.Statement], result: ir.Expression) -> ir.Expression:
    flat: list[ir.Statement] = []
    for statement in statements:
        if isinstance(statement, ir.Bind) and isinstance(statement.value, ir.Block):
            flat += statement.value.statements
            statement = ir.Bind(statement.pattern, statement.value.result, statement.site)
        if not _does_nothing(statement):
            flat.append(_named_function(_without_unused_result(statement)))
    if isinstance(result, ir.Block):
        flat += result.statements
        result = result.result
    if flat and isinstance(last := flat[-1], ir.Bind) and _gives_back(last.pattern, result):
        return _block(flat[:-1], last.value)
    return ir.Block(flat, result) if flat else result


def _does_nothing(statement: ir.Statement) -> bool:
    match statement:
        case ir.Bind(ir.Anything(None) | ir.Unpack([]), ir.Constant() | ir.Get() as value):
            return not moves(value)
        case ir.Define([]):
            return True
    return False


def _without_unused_result(statement: ir.Statement) -> ir.Statement:
    match statement:
        case ir.Bind(ir.Anything(None), ir.Iterate(result=ir.Get(moves=False)) as loop):
            return replace(statement, value=replace(loop, result=ir.Constant(None)))
    return statement


def _gives_back(pattern: ir.Pattern, result: ir.Expression) -> bool:
    match pattern, result:
        case ir.Unpack([]), ir.Constant(None):
            return True
        case ir.Anything(bound), ir.Get(used):
            return bound is used and used.storage == "value" and used.owns == moves(result)
    return False


def _named_function(statement: ir.Statement) -> ir.Statement:
    match statement:
        case ir.Bind(ir.Anything(ir.Local(storage="value") as local), ir.Lambda() as function):
            return ir.Define([(local, function)])
    return statement
