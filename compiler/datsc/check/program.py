"""Checks a whole program, and gives its erased form."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from datsc.check import declarations, effort, externs, labels
from datsc.check.context import Context, Functions
from datsc.check.entities import Definition
from datsc.check.instances import Resolver
from datsc.check.linking import link
from datsc.check.missing_bodies import missing_bodies
from datsc.check.ordering import check_order
from datsc.check.positivity import check_positivity
from datsc.check.templates import Templates
from datsc.core import ir
from datsc.diagnostics.report import Report
from datsc.resolve import tree


def check_program(
    program: tree.Program, report: Report, *, unsafe: bool = False
) -> ir.Program | None:
    """None if the report has an error, of this stage or of an earlier one."""
    cx = new_context(program.library, report)
    cx.unsafe = unsafe
    return check_in(cx, program)


def new_context(library: tree.Library, report: Report) -> Context:
    return Context(library, report, Templates(), declarations.declare_from_library)


def check_in(cx: Context, program: tree.Program) -> ir.Program | None:
    """Leaves all that it learns in the context, for tools that ask about types."""
    with effort.bounded(cx.report):
        return _check(cx, program)
    return None


def _check(cx: Context, program: tree.Program) -> ir.Program | None:
    with cx.supposing():  # what follows holds from the start, before any value has shown a fact
        statements = declarations.declare_all(cx, program.files)
    labels.check_labels(cx, [d for d in cx.externs if not d.in_library])
    cx.trusting = True
    resolver = _complete(cx)
    labels.check_labels(cx, [d for d in cx.externs if d.in_library])
    effort.begin(None)
    externs.check_externs(cx)
    stand_ins = missing_bodies(cx, resolver.roots)
    check_positivity(cx)
    if not cx.report.errors:
        check_order(cx, resolver.roots)
    for diagnostic in () if cx.unsafe else cx.channels.violations():
        cx.report.add(diagnostic)
    effort.begin(None)
    for finish in () if cx.report.errors else cx.at_end:
        finish()
    if cx.report.errors or not program.files:
        return None
    derived = labels.label_bodies(cx)
    everything = [*derived, *stand_ins, *link(resolver), *cx.library_code, *statements]
    return ir.Program(everything, cx.main, program.files[-1].span.source.path)


def _complete(cx: Context) -> Resolver:
    """Adds the library code and the instances that the program needs, and all that they need."""
    resolver, uses, waiting = Resolver(cx), 0, 0
    unused: list[Definition] = []
    while True:
        unused += [d for d in cx.externs[waiting:] if d.in_library and d.template is None]
        waiting = len(cx.externs)
        if cx.library_bodies:
            declarations.in_library_body(cx, cx.library_bodies.pop())
        elif uses < len(cx.templates.roots):
            for use in cx.templates.roots[uses:]:
                uses += 1
                resolver.resolve_root(use)
        elif group := next((g for g in cx.library_waiting if any(d.first_use for d in g[0])), None):
            cx.library_waiting.remove(group)
            declarations.in_library_body(cx, partial(_define, cx, group[1]))
        elif needed := [definition for definition in unused if definition.first_use]:
            unused = [definition for definition in unused if not definition.first_use]
            for definition in needed:
                declarations.load_implementations(cx, definition)
        else:
            return resolver


def _define(cx: Context, check: Callable[[], Functions]) -> None:
    cx.library_code.append(ir.Define(check()))


def check_library(library: tree.Library, symbols: Iterable[tree.Symbol], report: Report) -> None:
    """Proves all of the library, which compiling a program takes on trust."""
    with effort.bounded(report):
        _check_library(new_context(library, report), symbols)


def _check_library(cx: Context, symbols: Iterable[tree.Symbol]) -> None:
    for symbol in symbols:
        if symbol not in cx.values and symbol not in cx.statics and symbol not in cx.sorts:
            cx.load(symbol)
    for entity in list(cx.values.values()):
        if isinstance(entity, Definition):
            entity.first_use = entity.first_use or entity.span
            declarations.load_implementations(cx, entity)
    for implementations in list(cx.templates.top_level.values()):
        for implementation in implementations:
            declarations.in_library_body(cx, partial(cx.templates.check, implementation))
    _complete(cx)
    labels.check_labels(cx, cx.externs)
    for definition in cx.externs:
        if definition.lacks_body and definition.name not in ("main", "main0"):
            cx.error("name-unimplemented", definition.span, f"{definition.name} has no body")
    for diagnostic in cx.channels.violations():
        cx.report.add(diagnostic)
