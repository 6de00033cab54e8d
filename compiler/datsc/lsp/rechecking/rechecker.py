"""Checks a program again and again. After an edit inside bodies, it checks only a part."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from datsc.check.program import check_program
from datsc.diagnostics.report import Diagnostic, Report
from datsc.lsp.project import Reading
from datsc.lsp.rechecking.layout import Edit, Layout, Unsure, flattened
from datsc.lsp.rechecking.notes import Note, NoteTaker
from datsc.lsp.rechecking.parts import Dependencies
from datsc.lsp.reparsing import Reparser
from datsc.pipeline import check_resolved, resolved
from datsc.resolve import tree

_MOST_ROUNDS = 3  # each takes in the declarations that the last has shown to be affected


class _Known(NamedTuple):
    """The latest check of a program that came to its end."""

    layout: Layout
    notes: Sequence[Note]
    late: Sequence[Diagnostic]  # from the rules that are judged after the last declaration
    # Some of those rules wait until there is no other error. So a late error that has been seen
    # may be there still, until a check in full finds no error at all.
    had_late_error: bool
    is_final: bool  # it is that of the whole program

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*(each for note in self.notes for each in note.diagnostics), *self.late]


class Rechecker:
    def __init__(self) -> None:
        self._reparser = Reparser()
        self._known: dict[str, _Known] = {}

    def check(self, reading: Reading, report: Report, *, in_full: bool) -> bool:
        """Tells whether the report is final. If not, it may lack a fault of the whole program."""
        root, unsafe = reading.root, reading.project.unsafe
        self._known = {p: each for p, each in self._known.items() if p in reading.project.texts}
        # Names are always resolved in full, since that is quick and a hint may look anywhere.
        program = resolved(reading.inputs()._replace(parse=self._reparser.parse), report)
        if program is None:
            return True
        check = _Check(program, reading, report, unsafe=unsafe)
        old, new = self._known.pop(root, None), None
        try:
            # Whatever goes wrong with a part, the check in full has the last word on it.
            with suppress(Exception):
                new = check.in_part(old) if old and not in_full else None
            new = new or check.in_full(old)
        finally:
            if kept := new or (old if report.is_outdated else None):
                self._known[root] = kept
        return new is None or new.is_final


class _Check:
    def __init__(
        self, program: tree.Program, reading: Reading, report: Report, *, unsafe: bool
    ) -> None:
        self._program, self._report, self._unsafe = program, report, unsafe
        self._nodes = list(flattened(program.files))
        self._layout = Layout(self._nodes, reading.sources.values())

    def in_full(self, old: _Known | None) -> _Known | None:
        """None if a limit has ended the check."""
        report = self._report
        taker = NoteTaker(self._layout, range(len(self._nodes)), {}, report)
        check_resolved(self._program, report, unsafe=self._unsafe, supervisor=taker)
        if len(taker.notes) < len(self._nodes):
            return None
        had_late_error = bool(
            _errors(taker.late()) or (report.errors and old and old.had_late_error)
        )
        return _Known(self._layout, [*taker.notes.values()], taker.late(), had_late_error, True)

    def in_part(self, old: _Known) -> _Known:
        """Raises `Unsure` unless the edit's effects are seen to end within the part."""
        edit = Edit(old.layout, self._layout)
        if edit.declarations:
            notes, late = self._follow(old, edit)
        else:
            notes, late = _moved(old.notes, edit, ()), [*map(edit.moved, old.late)]
        is_final = old.is_final and not edit.paths
        new = _Known(self._layout, notes, late, old.had_late_error, is_final)
        if new.had_late_error and not (self._report.errors or _errors(new.diagnostics)):
            raise Unsure
        for diagnostic in new.diagnostics:
            self._report.add(diagnostic)
        return new

    def _follow(self, old: _Known, edit: Edit) -> tuple[list[Note], list[Diagnostic]]:
        graph, affected = Dependencies(self._nodes, self._layout, old.notes), edit.declarations
        # A late diagnostic is kept only if the part gives it again.
        places = [s for d in old.late for s in (d.span, *(each.span for each in d.related))]
        blamed = {number for span in places for number in old.layout.owners_of(span)}
        for _ in range(_MOST_ROUNDS):
            if any(old.notes[number].leaves_traces for number in affected):
                raise Unsure
            notes = _moved(old.notes, edit, affected)
            taker = self._check_part(graph, affected | blamed, notes)
            for number, note in taker.notes.items():
                if number in affected and not note.leaves_traces:
                    notes[number] = note
                elif number in affected or note.diagnostics != notes[number].diagnostics:
                    raise Unsure
            graph = Dependencies(self._nodes, self._layout, notes)
            reached = {n for each in affected for n in graph.affected_by(each, old.notes[each])}
            if reached <= affected:
                return notes, self._late(old, notes, taker, graph)
            affected = affected | reached
        raise Unsure

    def _check_part(self, graph: Dependencies, wanted: set[int], notes: list[Note]) -> NoteTaker:
        part, report = graph.part_for(self._program, wanted), Report(partial=True)
        report.errors = self._report.errors + sum(_errors(note.diagnostics) for note in notes)
        taker = NoteTaker(self._layout, part.numbers, part.hollow, report, self._report)
        check_program(part.program, report, unsafe=self._unsafe, supervisor=taker)
        if len(taker.notes) + len(part.hollow) < len(part.numbers):
            raise Unsure
        return taker

    def _late(
        self, old: _Known, notes: list[Note], taker: NoteTaker, graph: Dependencies
    ) -> list[Diagnostic]:
        """The same as before, since a part cannot be sure that one has come or gone."""
        late = taker.late()
        if _outline(late, self._layout) != _outline(old.late, old.layout):
            raise Unsure
        # A part does not show what calls what. On that depend the order of initialisation, and
        # whether a missing body is an error.
        calls_differ = [each.mentions for each in notes] != [each.mentions for each in old.notes]
        if calls_differ and ((late and taker.has_main) or graph.runs_ahead()):
            raise Unsure
        return [d._replace(severity=was.severity) for d, was in zip(late, old.late, strict=True)]


def _moved(notes: Sequence[Note], edit: Edit, outdated: Container[int]) -> list[Note]:
    moved = list(notes)
    for number, note in enumerate(notes):
        if note.diagnostics:
            kept = () if number in outdated else note.diagnostics
            moved[number] = note._replace(diagnostics=[*map(edit.moved, kept)])
    return moved


def _errors(diagnostics: Iterable[Diagnostic]) -> int:
    return sum(each.severity == "error" for each in diagnostics)


def _outline(diagnostics: Sequence[Diagnostic], layout: Layout) -> object:
    return [(each.code, each.message, layout.owners_of(each.span)) for each in diagnostics]
