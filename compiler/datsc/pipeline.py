"""The stages in order. Callers run these functions under `guard.guarded`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from datsc.check.program import check_in, check_program, new_context
from datsc.core import ir
from datsc.diagnostics.report import CompileError, Diagnostic, Report
from datsc.diagnostics.source import Source
from datsc.files import find_source, library_sources, whole_file
from datsc.resolve.program import resolve_program
from datsc.resolve.tree import Program
from datsc.syntax.lexer import tokenize


class Inputs(NamedTuple):
    """All that a compilation depends on, besides the library."""

    files: Sequence[Source]  # the main file last
    include_dirs: Sequence[str] = ()
    unsafe: bool = False
    loader: Callable[[str], Source | None] = find_source


def analyse(inputs: Inputs, report: Report) -> ir.Program | None:
    """Parses, resolves and checks. Gives None if `report` then holds an error."""
    tree = _resolve(inputs, report)
    if not tree.files:  # the text could not be parsed
        return None
    program = check_program(tree, report, unsafe=inputs.unsafe)
    return None if report.errors else program


def translate(
    inputs: Inputs,
    report: Report,
    *,
    formatted: bool,
    traced: bool = False,
    home: str | None = None,
) -> str | None:
    """The whole pipeline, from ATS sources to the text of a Python module."""
    program = analyse(inputs, report)
    if program is None:
        return None
    require_main(program)
    # Imported here so that `datsc check` never loads the back end.
    from datsc.core.optimise import optimise
    from datsc.core.passes.tracing import with_tracing
    from datsc.emit.module import emit_module

    if traced:
        program = with_tracing(program)
    return emit_module(optimise(program), formatted=formatted, home=home)


def translate_library(inputs: Inputs, report: Report, *, home: str) -> str | None:
    """`translate`, to a module in the folder `home` that offers the program's functions."""
    from datsc.check.exports import export_functions
    from datsc.core.optimise import optimise
    from datsc.emit.library import emit_library

    tree = _resolve(inputs, report)
    cx = new_context(tree.library, report)
    cx.unsafe = inputs.unsafe
    program = check_in(cx, tree) if tree.files else None
    library = program and export_functions(cx, tree, program)
    if not library or report.errors:
        return None
    return emit_library(library._replace(program=optimise(library.program)), home=home)


def _resolve(inputs: Inputs, report: Report) -> Program:
    library = library_sources()
    return resolve_program(inputs.files, inputs.loader, library, inputs.include_dirs, report)


def main_files(files: Sequence[Source]) -> list[Source]:
    """Those of a command line's files that start a program. By default that is the last."""
    if len(files) == 1:
        return [*files]
    return [source for source in files if _implements_main(source)] or [files[-1]]


def _implements_main(source: Source) -> bool:
    tokens = tokenize(source, 0, len(source.text), False, Report())
    return any(
        keyword.type == "IMPLEMENT" and name.span.text in ("main0", "main")
        for keyword, name in pairwise(tokens)
    )


def require_main(program: ir.Program) -> None:
    if program.main is None:
        message = "there is nothing to run: the program does not implement main0"
        note = "help: add `implement main0 () = ...`"
        raise CompileError(
            Diagnostic("name-no-main", whole_file(program.path), message, notes=(note,))
        )
