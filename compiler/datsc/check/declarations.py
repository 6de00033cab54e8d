"""Checks declarations in order, and declares the library's when they are first named."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from datsc.check import (
    assignments,
    effort,
    exceptions,
    expressions,
    externs,
    functions,
    matches,
    places,
    sessions,
    statics,
    typedefs,
)
from datsc.check.context import FAULTS, Abandoned, Context, fail
from datsc.check.entities import Definition
from datsc.check.obligations import Reason, settle_all
from datsc.check.ordering import Step
from datsc.core import ir
from datsc.resolve import tree


def declare_all(cx: Context, nodes: Sequence[tree.Declaration]) -> list[ir.Statement]:
    statements: list[ir.Statement] = []
    for node in nodes:
        effort.begin(node.span)
        step, uses = None, len(cx.templates.roots)
        if cx.top_level and not cx.in_library and not isinstance(node, tree.Group):
            step = cx.step = Step(cx, node)
            cx.steps.append(step)
        try:
            statements += _declare(cx, node)
        except FAULTS as fault:
            expressions.recover(cx, fault, node)
        if step:
            step.uses, cx.step = cx.templates.roots[uses:], None
        if cx.observer:
            cx.observer.passed(node.span)
        if cx.top_level and not cx.in_library:
            settle_all(cx)
            cx.trail.clear()
    return statements


def _declare(cx: Context, node: tree.Declaration) -> list[ir.Statement]:
    if isinstance(node, tree.Values):
        return matches.values(cx, node)
    if isinstance(node, tree.Functions):
        return functions.define(cx, node)
    if isinstance(node, tree.Implement):
        return externs.implement(cx, node)
    if isinstance(node, tree.MutableVariable):
        with cx.proof_mode(node.proof):
            statements = assignments.variable(cx, node)
        return [] if node.proof else statements
    if isinstance(node, tree.Sessions):
        sessions.declare(cx, node, partial(_declare, cx))
    elif isinstance(node, tree.Group):
        return _group(cx, node)
    elif isinstance(node, tree.Extern):
        externs.extern(cx, node)
    elif isinstance(node, tree.StaticDefinition):
        typedefs.definition(cx, node)
    elif isinstance(node, tree.StaticConstant):
        typedefs.constant(cx, node)
    elif isinstance(node, tree.DataTypes):
        typedefs.data_types(cx, node)
    elif isinstance(node, tree.SortDefinition):
        cx.sorts[node.symbol] = statics.subset_sort(cx, node.sort)
    elif isinstance(node, tree.DataSorts):
        typedefs.data_sorts(cx, node)
    elif isinstance(node, tree.Assume):
        typedefs.assume(cx, node)
    elif isinstance(node, tree.ExceptionDeclaration):
        return exceptions.declare(cx, node)
    else:
        raise Abandoned
    return []


def _group(cx: Context, node: tree.Group) -> list[ir.Statement]:
    start, externs_before, added = len(cx.assumed), len(cx.externs), len(cx.templates.added)
    statements = declare_all(cx, node.head)
    after_head, private = len(cx.assumed), cx.templates.added[added:]
    own = {each for each in cx.externs[externs_before:] if not each.in_library}
    statements += declare_all(cx, node.body)
    # The head's own templates keep their bodies, which the templates of the body may need later.
    cx.templates.hide([i for i in private if i.template.is_extern and i.template not in own])
    end_assumptions(cx, start, len(cx.assumed) if node.is_file else after_head)
    return statements


def end_assumptions(cx: Context, start: int, end: int) -> None:
    ended = cx.assumed[start:end]
    del cx.assumed[start:end]
    for const in ended:
        if const not in cx.assumed:
            const.definition = None


def declare_from_library(cx: Context, symbol: tree.Symbol) -> None:
    """Declares the name wherever checking happens to be. Bodies wait until the program's end."""
    assert symbol.entry is not None
    outer = cx.depth, cx.proof, cx.top_level, cx.in_library
    cx.depth, cx.proof, cx.top_level, cx.in_library = 0, False, True, True
    try:
        node = symbol.entry.declaration()
        if isinstance(node, tree.Values):
            _library_value(cx, node)
        else:
            _declare(cx, node)
    except FAULTS as fault:
        cx.recover(fault)
    finally:
        cx.depth, cx.proof, cx.top_level, cx.in_library = outer


def _library_value(cx: Context, node: tree.Values) -> None:
    for pattern, value in node.bindings:
        if not isinstance(pattern, tree.TypedPattern) or not isinstance(
            pattern.inner, tree.Variable
        ):
            fail("type-annotation-needed", pattern.span, "a library value needs a name and a type")
        symbol = pattern.inner.symbol
        definition = cx.values[symbol] = Definition(symbol, statics.type_of(cx, pattern.type))
        definition.kind = "val"
        cx.library_bodies.append(partial(_initialise, cx, definition, value))


def _initialise(cx: Context, definition: Definition, value: tree.Expression) -> None:
    code = expressions.check(cx, value, definition.type, Reason(value.span, definition.name))
    cx.library_code.insert(0, places.bound(definition.local, code, value.span))


def in_library_body(cx: Context, check: Callable[[], object]) -> None:
    """Runs a check of library code, in which the library's abstract types show."""
    cx.in_library = cx.in_library_body = True
    for const in cx.library_assumes:
        const.definition = const.representation
    try:
        check()
        settle_all(cx)
    except FAULTS as fault:
        cx.recover(fault)
    finally:
        cx.in_library = cx.in_library_body = False
        for const in cx.library_assumes:
            const.definition = None


def load_implementations(cx: Context, definition: Definition) -> None:
    """Brings in the library's `implement`s of one of its names, once."""
    entry = definition.symbol.entry
    if entry is None or definition in cx.loaded:
        return
    cx.loaded.add(definition)
    for node in entry.implementations():
        if isinstance(node, tree.Implement):
            in_library_body(cx, partial(_implement, cx, node))


def _implement(cx: Context, node: tree.Implement) -> None:
    for statement in externs.implement(cx, node):
        # What a value needs is met after it, and must be computed before it.
        cx.library_code.insert(0, statement)
