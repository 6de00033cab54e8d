"""Cleanup after a failure, as ordinary Python. A `try` costs nothing until something is raised.

Each run of statements whose sites hold the same variables becomes one region:

    try:
        n = 10 // d
        await ch.send(n)
    except Exception:
        support.abandon(ch)
        raise
    await ch.close()

Regions do not nest, and each names all that it holds. A simple statement never has sites that hold
different variables: the writer saves such operands first. A region also takes in a `close`, `wait`
or `link` of its ends: an end that has been closed, linked or cancelled ignores a cancellation. That
is not so for a message or an argument, which may have reached a new owner before the failure.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from datsc.emit import nodes
from datsc.emit.context import Mark, ModuleContext

Held: TypeAlias = tuple[str, ...]

_HEADS = {ast.If: "test", ast.For: "iter"}  # a `while` has no test that holds anything
# A handler may stop an exception, so no region can reach around it.
_HANDLER: Held = ("try",)


def handler(module: ModuleContext, held: Held) -> ast.ExceptHandler:
    abandon = nodes.call(module.runtime("support.abandon"), *map(ast.Name, held))
    return ast.ExceptHandler(ast.Name("Exception"), None, [ast.Expr(abandon), ast.Raise()])


def held_in(module: ModuleContext, *code: ast.AST) -> set[Held]:
    """What each site in the code holds."""
    return {mark.held if mark else _HANDLER for mark in _sites(module, *code)}


def _sites(module: ModuleContext, *code: ast.AST) -> Iterator[Mark | None]:
    """None stands for a `try`."""
    pending = list(code)
    while pending:
        node = pending.pop()
        if mark := module.marks.get(node):
            yield mark
        if isinstance(node, ast.Try):
            yield None
        if not isinstance(node, nodes.FUNCTIONS):
            pending += ast.iter_child_nodes(node)


def with_regions(
    module: ModuleContext, statements: Sequence[ast.stmt], fresh: Callable[[str], str]
) -> list[ast.stmt]:
    """The body of a function, with its cleanup."""
    pieces: list[tuple[ast.stmt, Held | None]] = []  # None for one that cannot fail
    for statement in statements:
        found = held_in(module, statement)
        latest = next((held for _, held in reversed(pieces) if held is not None), ())
        wider = (latest, max(found, key=len)) if found else ()
        if region := next((r for r in wider if r and _covers(module, r, statement)), None):
            pieces.append((statement, region))
            continue
        if len(found) < 2 or not any(found - {_HANDLER}):
            pieces.append((statement, () if _HANDLER in found else next(iter(found), None)))
            continue
        if (head := _HEADS.get(type(statement))) and any(
            first := held_in(module, value := getattr(statement, head))
        ):
            name = fresh("outcome" if head == "test" else "rounds")
            pieces.append((nodes.assign(ast.Name(name), value), first.pop()))
            setattr(statement, head, ast.Name(name))
        assert isinstance(statement, ast.If | ast.For | ast.While | ast.Try), "sites that differ"
        for part in (statement, *getattr(statement, "handlers", ())):
            part.body = with_regions(module, part.body, fresh)
        statement.orelse = with_regions(module, statement.orelse, fresh)
        pieces.append((statement, ()))
    return _grouped(module, pieces)


def _grouped(
    module: ModuleContext, pieces: Sequence[tuple[ast.stmt, Held | None]]
) -> list[ast.stmt]:
    done: list[ast.stmt] = []
    safe: list[ast.stmt] = []  # since the last statement that can fail
    region: list[ast.stmt] = done
    open_for: Held | None = None
    for statement, held in pieces:
        if held is None:
            safe.append(statement)
            continue
        if held == open_for:
            region += safe
        elif held and isinstance(statement, ast.Raise) and _only_raises(module, statement):
            assert statement.exc
            abandoning = module.runtime("support.abandoning")
            statement.exc = nodes.call(abandoning, statement.exc, *map(ast.Name, held))
            done += safe
            region, open_for = done, None
        else:
            done += safe
            region, open_for = [] if held else done, held
            if held:
                done.append(ast.Try(region, [handler(module, held)], [], []))
        region.append(statement)
        safe = []
    return done + safe


def _covers(module: ModuleContext, region: Held, statement: ast.stmt) -> bool:
    """Whether each site in the statement holds or finishes just what the region holds."""
    return all(
        mark and set(mark.held) <= set(region) <= mark.spent.union(mark.held)
        for mark in _sites(module, statement)
    )


def _only_raises(module: ModuleContext, statement: ast.Raise) -> bool:
    """Whether the exception is a new one, and making it cannot fail."""
    return isinstance(statement.exc, ast.Call) and not held_in(module, statement.exc)
