"""Checks declarations in order."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import assert_never

from datsc.check.linear import marks, variables
from datsc.check.protocols import multiparty, sessions
from datsc.check.rules import assignments, exceptions, expressions, externs, functions, matches
from datsc.check.state.context import FAULTS, Abandoned, Context
from datsc.check.state.entities import Step
from datsc.check.types import elaborate_types, typedefs
from datsc.check.types.obligations import settle_all
from datsc.core import ir
from datsc.resolve import tree


def declare_all(cx: Context, nodes: Sequence[tree.Declaration]) -> list[ir.Statement]:
    statements: list[ir.Statement] = []
    for node in nodes:
        cx.counters.begin(node.span)
        if cx.mode.top_level and not cx.mode.in_library:
            statements += _top_level(cx, node)
        else:
            statements += _recovering(cx, node)
    return statements


def _top_level(cx: Context, node: tree.Declaration) -> list[ir.Statement]:
    cx.end_if_outdated()
    with cx.supervisor(cx, node):
        if isinstance(node, tree.Group):
            statements = _recovering(cx, node)
        else:
            step, first_use = Step(node, cx.facts.knowledge()), len(cx.templates.roots)
            cx.steps.append(step)
            with cx.within(step=step):
                statements = _recovering(cx, node)
            step.uses = range(first_use, len(cx.templates.roots))
        settle_all(cx)
    variables.forget_earlier_states(cx)
    return statements


def _recovering(cx: Context, node: tree.Declaration) -> list[ir.Statement]:
    statements = []
    try:
        statements = declare(cx, node)
    except FAULTS as fault:
        expressions.recover(cx, fault, node)
    if cx.observer:
        cx.observer.passed(node.span)
    return [*statements, *marks.pending(cx, node.span)]


def declare(cx: Context, node: tree.Declaration) -> list[ir.Statement]:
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
        sessions.declare(cx, node, partial(declare, cx))
    elif isinstance(node, tree.Multiparty):
        multiparty.declare(cx, node)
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
        cx.names.define_sort(node.symbol, elaborate_types.subset_sort(cx, node.sort))
    elif isinstance(node, tree.DataSorts):
        typedefs.data_sorts(cx, node)
    elif isinstance(node, tree.Assume):
        typedefs.assume(cx, node)
    elif isinstance(node, tree.ExceptionDeclaration):
        return exceptions.declare(cx, node)
    elif isinstance(node, tree.Invalid):
        raise Abandoned
    else:
        assert_never(node)
    return []


def _group(cx: Context, node: tree.Group) -> list[ir.Statement]:
    start, externs_before, added = (
        len(cx.names.assumed),
        len(cx.names.externs),
        len(cx.templates.added),
    )
    statements = declare_all(cx, node.head)
    after_head, private = len(cx.names.assumed), cx.templates.added[added:]
    own = {each for each in cx.names.externs[externs_before:] if not each.in_library}
    statements += declare_all(cx, node.body)
    # The head's own templates keep their bodies, which the templates of the body may need later.
    cx.templates.hide([i for i in private if i.template.is_extern and i.template not in own])
    cx.names.end_assumptions(start, len(cx.names.assumed) if node.is_file else after_head)
    return statements
