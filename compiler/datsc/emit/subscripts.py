"""Checked subscripts. Python checks them, and a `try` costs nothing until one is too large.

Each is first written as a statement of its own. `merged` then joins those of one source line:

    try:
        total += a[i] * b[i]
    except IndexError:
        raise ArraySubscriptExn() from None
"""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Sequence
from functools import reduce

from datsc.core import ir
from datsc.emit.context import ModuleContext
from datsc.emit.writer import Purity, Value, Writer, unit

# Code made of these evaluates each of its parts, and writes nothing before its end.
_STRAIGHT = (ast.Assign, ast.AugAssign, ast.Return, ast.Name, ast.Constant, ast.Subscript)
_STRAIGHT_PARTS = (ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop, ast.expr_context)


def emit_subscript(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    exception, *rest = operands
    if any(part.purity is Purity.EFFECT for part in rest):  # which the handler must not cover
        rest = [part if part.purity is Purity.STABLE else writer.save(part) for part in rest]
    parts = [part.node for part in rest]
    name = writer.scope.fresh("item", unheard_of=True) if node.name == "prim#item" else ""
    with writer.aside() as access:
        if name:
            writer.assign(ast.Name(name), reduce(ast.Subscript, parts))
        else:
            writer.assign(reduce(ast.Subscript, parts[:-1]), parts[-1])
    with writer.aside() as failing:
        failing.add(raising := ast.Raise(exception.node, ast.Constant(None)))
    writer.mark(raising, node.site)
    handler = ast.ExceptHandler(ast.Name("IndexError"), None, failing.statements)
    statement = ast.Try(access.statements, [handler], [], [])
    writer.module.subscripts[statement] = name
    writer.out.add(statement, access, failing)
    return Value(ast.Name(name)) if name else unit()


def merged(module: ModuleContext, body: Sequence[ast.stmt]) -> list[ast.stmt]:
    """The body of a function, with fewer handlers and variables for its subscripts."""
    nodes = [node for statement in body for node in ast.walk(statement)]
    names = Counter(node.id for node in nodes if isinstance(node, ast.Name))
    once = {module.subscripts[node] for node in nodes if node in module.subscripts}
    once = {name for name in once if names[name] == 2}

    def visit(statements: Sequence[ast.stmt]) -> list[ast.stmt]:
        done: list[ast.stmt] = []
        for statement in statements:
            last = done[-1] if done and done[-1] in module.subscripts else None
            if not isinstance(last, ast.Try) or not _absorb(module, last, statement, once):
                done.append(statement)
            if isinstance(statement, ast.If | ast.For | ast.While | ast.Try):
                statement.body, statement.orelse = visit(statement.body), visit(statement.orelse)
        return done

    return visit(body)


def _absorb(module: ModuleContext, check: ast.Try, following: ast.stmt, once: set[str]) -> bool:
    """Moves the next statement under the handler, if it is a like check or only uses the items."""
    is_check = isinstance(following, ast.Try) and following in module.subscripts
    if is_check:
        assert isinstance(following, ast.Try)
        if _failure(module, following) != _failure(module, check):
            return False
        (following,) = following.body
    parts = list(ast.walk(following))
    count = len(check.body)
    if all(isinstance(p, _STRAIGHT + _STRAIGHT_PARTS) and p not in module.marks for p in parts):
        while check.body and (name := _read_into(check.body[-1])) in once:
            if not any(isinstance(part, ast.Name) and part.id == name for part in parts):
                break
            read = check.body.pop()
            assert isinstance(read, ast.Assign)
            following = _Replace(name, read.value).visit(following)
    if is_check or len(check.body) < count:
        check.body.append(following)
        return True
    return False


def _failure(module: ModuleContext, check: ast.Try) -> object:
    (raising,) = check.handlers[0].body
    span, held, _ = module.marks[raising]
    return ast.dump(raising), span.source, span.line, held


def _read_into(statement: ast.stmt) -> str:
    match statement:
        case ast.Assign([ast.Name(name)]):
            return name
    return ""


class _Replace(ast.NodeTransformer):
    def __init__(self, name: str, value: ast.expr) -> None:
        self._name, self._value = name, value

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._value if node.id == self._name else node
