"""What a request needs to know: names for the whole program, types for the function at hand.

Syntax errors are mended, other functions count by their signatures, and nothing is proved. So an
answer is quick, and is always about the text as it is now.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from datsc.check.program import new_context
from datsc.check.rules.declarations import declare_all
from datsc.check.state.context import Context
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source, Span
from datsc.files import library_sources
from datsc.lsp.excerpts import Excerpts
from datsc.lsp.project import Project, Reading, is_fragment
from datsc.lsp.recorder import Recorder
from datsc.resolve import tree
from datsc.resolve.library import Library
from datsc.resolve.program import resolve_program
from datsc.syntax.surface import Declaration


class Types(NamedTuple):
    cx: Context
    recorder: Recorder


class Analysis:
    """One open file, within its program."""

    def __init__(self, reading: Reading, program: tree.Program, path: str, covered: range) -> None:
        assert isinstance(program.library, Library)
        self.program = program
        self.library = program.library
        self.source = reading.sources[path]
        self.covered = covered  # the offsets that it can answer for
        self._last: tuple[int, Types] | None = None

    def types_at(self, offset: int) -> Types:
        start = _start_of_code(self.source, offset)
        if self._last is None or self._last[0] != start:
            cx = new_context(self.library, Report(partial=True))
            cx.observer = recorder = Recorder(cx, self.source)
            with cx.counters.bounded(cx.report), cx.within(trusting=True):
                declare_all(cx, _focused(self.program.files, Span(self.source, start, offset)))
            cx.observer = None
            self._last = start, Types(cx, recorder)
        types = self._last[1]
        types.cx.counters.activate()  # an earlier request ran in another thread
        return types


def analyse_file(project: Project, path: str, offset: int, excerpts: Excerpts) -> Analysis:
    """Leaves out what follows the declaration at the offset."""
    covered = range(0)

    def parse(source: Source, report: Report, *, interface: bool = False) -> list[Declaration]:
        nonlocal covered
        is_open = source.path == path
        excerpt = excerpts.up_to(
            source, offset if is_open else len(source.text), interface=interface
        )
        covered = excerpt.current if is_open else covered
        return excerpt.declarations

    includers = project.roots() if is_fragment(path) else []
    for root in (*includers, path):
        reading = Reading(project, root)
        inputs = reading.inputs()
        program = resolve_program(
            inputs.files,
            inputs.loader,
            library_sources(),
            inputs.include_dirs,
            Report(),
            parse,
        )
        if path in reading.sources:
            break
    return Analysis(reading, program, path, covered)


def _start_of_code(source: Source, offset: int) -> int:
    """A cursor in the blanks after an unfinished function still belongs to that function."""
    return len(source.text[:offset].rstrip())


def touches(span: Span, focus: Span) -> bool:
    return span.source is focus.source and span.start <= focus.end and focus.start <= span.end


def _focused(nodes: Sequence[tree.Declaration], focus: Span) -> list[tree.Declaration]:
    kept: list[tree.Declaration] = []
    for node in nodes:
        if isinstance(node, tree.Group):
            node = replace(node, head=_focused(node.head, focus), body=_focused(node.body, focus))
        elif isinstance(node, tree.Functions) and not touches(node.span, focus):
            node = replace(node, functions=[(s, _signature(f)) for s, f in node.functions])
        elif isinstance(node, tree.Implement) and not touches(node.span, focus):
            continue
        kept.append(node)
    return kept


def _signature(function: tree.Lambda) -> tree.Lambda:
    """Without its body, unless that is needed to infer its result."""
    if function.result is None:
        return function
    return replace(function, body=tree.Invalid(function.body.span))
