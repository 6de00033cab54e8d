"""Checks a whole program, and gives its erased form."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from datsc.check.protocols import labels
from datsc.check.rules import declarations, externs, library
from datsc.check.state.context import Context, Supervisor
from datsc.check.state.entities import Definition
from datsc.check.whole.instances import Resolver
from datsc.check.whole.ir_types import give_types
from datsc.check.whole.layouts import share_layouts
from datsc.check.whole.linking import link
from datsc.check.whole.missing_bodies import missing_bodies
from datsc.check.whole.ordering import check_order
from datsc.check.whole.pools import check_servers
from datsc.check.whole.positivity import check_positivity
from datsc.core import ir
from datsc.core.analysis.exports import Library
from datsc.diagnostics.report import Report
from datsc.resolve import tree


class Checked(NamedTuple):
    """An accepted program. The context has all that was learnt, for tools that ask about types."""

    source: tree.Program
    cx: Context
    code: ir.Program


def check_program(
    program: tree.Program,
    report: Report,
    *,
    unsafe: bool = False,
    is_whole: bool = False,
    supervisor: Supervisor | None = None,
) -> Checked | None:
    """None if the report has an error, of this stage or of an earlier one.

    A partial report gets the faults of a part of a program, which has no code.
    """
    cx = new_context(program.library, report, unsafe=unsafe)
    cx.supervisor = supervisor or cx.supervisor
    with cx.counters.bounded(report):
        code = _check(cx, program, is_whole)
        return Checked(program, cx, code) if code else None
    return None


def check_exports(checked: Checked) -> Library | None:
    """The program as a library for Python. None if a function cannot be offered safely."""
    from datsc.check.boundary.exports import export_functions  # late, as few commands need it

    exported = export_functions(checked.cx, checked.source, checked.code)
    return None if checked.cx.report.errors else exported


def new_context(index: tree.Library, report: Report, *, unsafe: bool = False) -> Context:
    return Context(index, report, library.declare_from_library, unsafe=unsafe)


def _check(cx: Context, program: tree.Program, is_whole: bool) -> ir.Program | None:
    # The later phases must not use the facts that the program's top-level values have shown.
    with cx.facts.supposing():
        statements = declarations.declare_all(cx, program.files)
    labels.check_labels(cx, [d for d in cx.names.externs if not d.in_library])
    with cx.within(trusting=True):
        resolver = _complete(cx)
        labels.check_labels(cx, [d for d in cx.names.externs if d.in_library])
    cx.end_if_outdated()
    cx.counters.begin(None)
    externs.check_externs(cx)
    stand_ins = missing_bodies(cx, resolver.roots, is_whole=is_whole)
    check_positivity(cx)
    if not cx.report.errors:
        check_order(cx, resolver.roots)
    if not cx.unsafe:
        for diagnostic in cx.channels.violations():
            cx.report.add(diagnostic)
    cx.counters.begin(None)
    if not cx.report.errors:
        for finish in cx.at_end:
            finish()
    if cx.report.errors or cx.report.partial or not program.files:
        return None
    cx.end_if_outdated()
    share_layouts(cx)
    derived = labels.label_bodies(cx)
    give_types(cx)
    everything = [*derived, *stand_ins, *link(resolver), *cx.library.code, *statements]
    code = ir.Program(everything, cx.names.main, program.files[-1].span.source.path)
    check_servers(cx, code)
    cx.end_if_outdated()
    return None if cx.report.errors else code


def _complete(cx: Context) -> Resolver:
    """Adds the library code and the instances that the program needs, and all that they need."""
    resolver, uses, waiting = Resolver(cx), 0, 0
    unused: list[Definition] = []
    while True:
        unused += [d for d in cx.names.externs[waiting:] if d.in_library and d.template is None]
        waiting = len(cx.names.externs)
        if library.check_next_value(cx):
            continue
        if uses < len(cx.templates.roots):
            for use in cx.templates.roots[uses:]:
                uses += 1
                resolver.resolve_root(use)
        elif not library.check_next_functions(cx):
            needed = [definition for definition in unused if definition.first_use]
            if not needed:
                return resolver
            unused = [definition for definition in unused if not definition.first_use]
            for definition in needed:
                library.load_implementations(cx, definition)


def check_library(
    index: tree.Library, symbols: Iterable[tree.Symbol], report: Report
) -> ir.Program:
    """Proves all of the library, which compiling a program takes on trust.

    Gives its code, with each template once and none linked, so it can be verified but not run.
    """
    cx = new_context(index, report)
    with cx.counters.bounded(report):
        _check_library(cx, symbols)
        give_types(cx)
    bodies = [each for group in cx.templates.top_level.values() for each in group]
    templates = [(ir.Local(x.template.name), x.code) for x in bodies + cx.templates.added if x.code]
    return ir.Program([ir.Define(templates), *cx.library.code], None, "<library>")


def _check_library(cx: Context, symbols: Iterable[tree.Symbol]) -> None:
    for symbol in symbols:
        if (
            symbol not in cx.names.values
            and symbol not in cx.names.statics
            and symbol not in cx.names.sorts
        ):
            cx.load(symbol)
    for entity in list(cx.names.values.values()):
        if isinstance(entity, Definition):
            entity.first_use = entity.first_use or entity.span
            library.load_implementations(cx, entity)
    for implementations in list(cx.templates.top_level.values()):
        for implementation in implementations:
            library.in_library_body(cx, partial(cx.templates.check, implementation))
    _complete(cx)
    labels.check_labels(cx, cx.names.externs)
    for definition in cx.names.externs:
        if definition.lacks_body and definition.name not in ("main", "main0"):
            cx.error("name-unimplemented", definition.span, f"{definition.name} has no body")
    for diagnostic in cx.channels.violations():
        cx.report.add(diagnostic)
