"""Diagnostics as plain values, and the list that the stages add them to."""

from __future__ import annotations

from typing import Literal, NamedTuple

from datsc.diagnostics.source import Span


class Related(NamedTuple):
    """A second place involved in a fault."""

    span: Span
    message: str


class Diagnostic(NamedTuple):
    code: str
    span: Span
    message: str
    label: str = ""  # printed beside the caret
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()  # each printed as "= note"; a way out starts with "help: "
    severity: Literal["error", "warning"] = "error"


class CompileError(Exception):
    """Abandons the construct at hand; whoever can go on catches it and reports it."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic.message)
        self.diagnostic = diagnostic


class Outdated(Exception):
    """Ends a compilation whose report nobody waits for."""


class Report:
    """The diagnostics of one compilation. Each code is given once for each place."""

    def __init__(self, *, partial: bool = False) -> None:
        self.partial = partial  # parts of the program are left out, so none of it will run
        self.is_outdated = False  # another thread may set this, to end the check early
        self.diagnostics: list[Diagnostic] = []
        self.errors = 0
        self._seen: set[tuple[str, Span]] = set()

    def add(self, diagnostic: Diagnostic) -> None:
        self.errors += diagnostic.severity == "error"
        key = (diagnostic.code, diagnostic.span)
        if key not in self._seen:
            self._seen.add(key)
            self.diagnostics.append(diagnostic)
