"""Short ways to build Python's syntax tree.

Each gives the tree that its own text parses to, because the line table is made by walking
the built tree beside the parsed one.
"""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Sequence

EXITS = (ast.Return, ast.Raise, ast.Continue, ast.Break)
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_OPPOSITES: dict[type[ast.cmpop], type[ast.cmpop]] = {
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
}
# Not for floats, because of NaN.
_OPPOSITES_FOR_INTEGERS = _OPPOSITES | {
    ast.Lt: ast.GtE,
    ast.GtE: ast.Lt,
    ast.Gt: ast.LtE,
    ast.LtE: ast.Gt,
}
_OF_INTEGERS, _VOID = "of_integers", "void"


def name(dotted: str) -> ast.expr:
    first, *rest = dotted.split(".")
    node: ast.expr = ast.Name(first)
    for part in rest:
        node = ast.Attribute(node, part)
    return node


def constant(value: int | float | bool | str | None) -> ast.expr:
    if isinstance(value, float) and not math.isfinite(value):
        return call("float", ast.Constant(repr(value)))
    if isinstance(value, int | float) and (value < 0 or (value == 0 and str(value)[0] == "-")):
        return ast.UnaryOp(ast.USub(), ast.Constant(-value))
    return ast.Constant(value)


def is_none(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


def is_literal(node: ast.expr) -> bool:
    return isinstance(node.operand if isinstance(node, ast.UnaryOp) else node, ast.Constant)


def is_atom(node: ast.expr) -> bool:
    """Whether an expression costs nothing to repeat."""
    return isinstance(node, ast.Name) or is_literal(node)


def call(function: ast.expr | str, *arguments: ast.expr, **keywords: ast.expr) -> ast.expr:
    named = [ast.keyword(key, value) for key, value in keywords.items()]
    return ast.Call(name(function) if isinstance(function, str) else function, [*arguments], named)


def method(receiver: ast.expr, attribute: str, *arguments: ast.expr) -> ast.expr:
    return call(ast.Attribute(receiver, attribute), *arguments)


def item(sequence: ast.expr, index: int) -> ast.expr:
    return ast.Subscript(sequence, ast.Constant(index))


def compare(left: ast.expr, operator: ast.cmpop, right: ast.expr) -> ast.expr:
    return ast.Compare(left, [operator], [right])


def of_integers(comparison: ast.expr) -> ast.expr:
    """Marks a comparison as one of integers, so that `not a < b` may become `a >= b`."""
    vars(comparison)[_OF_INTEGERS] = True
    return comparison


def void(call: ast.expr) -> ast.expr:
    """Marks a call as one to a function that is declared to give None."""
    vars(call)[_VOID] = True
    return call


def is_void(call: ast.expr) -> bool:
    return _VOID in vars(call)


def negate(test: ast.expr) -> ast.expr:
    match test:
        case ast.UnaryOp(ast.Not(), operand):
            return operand
        case ast.Compare(left, [operator], [right]) if type(operator) in _OPPOSITES:
            return compare(left, _OPPOSITES[type(operator)](), right)
        case ast.Compare(left, [operator], [right]) if _OF_INTEGERS in vars(test):
            return of_integers(compare(left, _OPPOSITES_FOR_INTEGERS[type(operator)](), right))
    return ast.UnaryOp(ast.Not(), test)


def junction(operator: ast.boolop, *operands: ast.expr) -> ast.expr:
    flat: list[ast.expr] = []
    for operand in operands:
        if isinstance(operand, ast.BoolOp) and type(operand.op) is type(operator):
            flat += operand.values
        else:
            flat.append(operand)
    return ast.BoolOp(operator, flat)


def conditional(test: ast.expr, then: ast.expr, otherwise: ast.expr) -> ast.expr:
    match then, otherwise:
        case ast.Constant(True), ast.Constant(False):
            return test
        case ast.Constant(False), ast.Constant(True):
            return negate(test)
        case _, ast.Constant(False):
            return junction(ast.And(), test, then)
        case ast.Constant(True), _:
            return junction(ast.Or(), test, otherwise)
        case ast.Constant(False), _:
            return junction(ast.And(), negate(test), otherwise)
    return ast.IfExp(test, then, otherwise)


def assign(target: ast.expr, value: ast.expr) -> ast.stmt:
    match target, value:
        case ast.Name(written), ast.BinOp(ast.Name(read), ast.Add() | ast.Sub() as op, right):
            if written == read:
                return ast.AugAssign(ast.Name(written), op, right)
    return ast.Assign([target], value, lineno=0)  # unparsing reads the line


def replace_all(tree: ast.AST, replacement: Callable[[ast.expr], ast.expr]) -> None:
    """Changes the expressions in place."""

    def replaced(node: object) -> object:
        return replacement(node) if isinstance(node, ast.expr) else node

    for node in list(ast.walk(tree)):
        for field, value in ast.iter_fields(node):
            if isinstance(value, list):
                value[:] = map(replaced, value)
            else:
                setattr(node, field, replaced(value))


def drop_final(statements: list[ast.stmt], kind: type[ast.Return | ast.Continue]) -> None:
    """Drops a last `continue` or bare `return`, where reaching the end does the same."""
    least = 1
    while statements:
        last = statements[-1]
        is_bare = isinstance(last, kind) and getattr(last, "value", None) is None
        if is_bare and len(statements) >= least:
            statements.pop()
        elif isinstance(last, ast.If | ast.Try) and not last.orelse:
            statements, least = last.body, 2  # a suite cannot be empty
        else:
            return


def hint(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def parameters(own: Sequence[str], captured: Sequence[str] = ()) -> ast.arguments:
    """Each captured name is a further parameter, whose default is the name's present value."""
    names = [ast.arg(text) for text in (*own, *captured)]
    return ast.arguments([], names, None, [], [], None, [name(text) for text in captured])


def function(
    title: str,
    signature: ast.arguments,
    body: list[ast.stmt],
    *,
    is_async: bool = False,
) -> ast.stmt:
    kind = ast.AsyncFunctionDef if is_async else ast.FunctionDef
    return kind(title, signature, body or [ast.Pass()], [], None, lineno=0)
