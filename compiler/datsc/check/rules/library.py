"""Declares the library's names as the program comes to them, and checks their bodies at the end."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from datsc.check.rules import declarations, expressions, externs
from datsc.check.state.context import FAULTS, Context, fail
from datsc.check.state.entities import Definition
from datsc.check.state.reasons import Reason
from datsc.check.types import elaborate_types
from datsc.check.types.obligations import settle_all
from datsc.core import build, ir
from datsc.resolve import tree


def declare_from_library(cx: Context, symbol: tree.Symbol) -> None:
    """Declares the name wherever checking happens to be. Bodies wait until the program's end."""
    assert symbol.entry is not None
    with cx.within(proof=False, top_level=True, in_library=True), cx.facts.at_depth(0):
        try:
            node = symbol.entry.declaration()
            if isinstance(node, tree.Values):
                _library_value(cx, node)
            else:
                declarations.declare(cx, node)
        except FAULTS as fault:
            cx.recover(fault)


def _library_value(cx: Context, node: tree.Values) -> None:
    for pattern, value in node.bindings:
        if not isinstance(pattern, tree.TypedPattern) or not isinstance(
            pattern.inner, tree.Variable
        ):
            fail("type-annotation-needed", pattern.span, "a library value needs a name and a type")
        symbol = pattern.inner.symbol
        definition = Definition(symbol, elaborate_types.type_of(cx, pattern.type))
        cx.names.define(symbol, definition)
        definition.kind = "val"
        cx.library.values.append(partial(_initialise, cx, definition, value))


def _initialise(cx: Context, definition: Definition, value: tree.Expression) -> None:
    code = expressions.check(cx, value, definition.type, Reason(value.span, definition.name))
    cx.library.code.insert(0, build.bound(definition.local, code, value.span))


def in_library_body(cx: Context, check: Callable[[], object]) -> None:
    """Runs a check of library code, in which the library's abstract types show."""
    for const in cx.names.assumed_by_library:
        const.definition = const.representation
    try:
        with cx.within(in_library=True, in_library_body=True):
            check()
            settle_all(cx)
    except FAULTS as fault:
        cx.recover(fault)
    finally:
        for const in cx.names.assumed_by_library:
            const.definition = None


def load_implementations(cx: Context, definition: Definition) -> None:
    """Brings in the library's `implement`s of one of its names, once."""
    entry = definition.symbol.entry
    if entry is None or definition in cx.library.loaded:
        return
    cx.library.loaded.add(definition)
    for node in entry.implementations():
        if isinstance(node, tree.Implement):
            in_library_body(cx, partial(_implement, cx, node))


def _implement(cx: Context, node: tree.Implement) -> None:
    for statement in externs.implement(cx, node):
        # What a value needs is met after it, and must be computed before it.
        cx.library.code.insert(0, statement)


def check_next_value(cx: Context) -> bool:
    """Checks the body of one value that the program has named. False if none is waiting."""
    if not cx.library.values:
        return False
    in_library_body(cx, cx.library.values.pop())
    return True


def check_next_functions(cx: Context) -> bool:
    """Checks one group of functions that the program uses. False if none is waiting."""
    group = next((g for g in cx.library.functions if any(d.first_use for d in g[0])), None)
    if group is None:
        return False
    cx.library.functions.remove(group)
    in_library_body(cx, lambda: cx.library.code.append(ir.Define(group[1]())))
    return True
