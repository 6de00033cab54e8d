"""The stages in order. Callers run these functions under `guard.guarded`."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from datsc.check.program import Checked, check_exports, check_program
from datsc.check.state.context import Supervisor
from datsc.core import ir
from datsc.diagnostics.report import CompileError, Diagnostic, Report
from datsc.diagnostics.source import Source
from datsc.files import file_of, find_source, library_sources, whole_file
from datsc.resolve import tree
from datsc.resolve.files import Parse
from datsc.resolve.program import resolve_program
from datsc.syntax import parser
from datsc.syntax.lexer import tokenize
from datsc.verify.program import Stage, verify

if TYPE_CHECKING:
    from datsc.emit.line_table import Origins
    from datsc.emit.positions import Positioned

EACH_PASS_VARIABLE = "DATSC_VERIFY_PASSES"


class Inputs(NamedTuple):
    """All that a compilation depends on, besides the library."""

    files: Sequence[Source]  # the main file last
    include_dirs: Sequence[str] = ()
    unsafe: bool = False
    loader: Callable[[str], Source | None] = find_source
    parse: Parse = parser.parse


def check(inputs: Inputs, report: Report, *, is_whole: bool = False) -> Checked | None:
    """Parses, resolves, checks and verifies. Gives None if `report` then holds an error.

    Without `is_whole`, files that have no main may leave functions for other files to implement.
    """
    program = resolved(inputs, report)
    if program is None:
        return None
    return check_resolved(program, report, unsafe=inputs.unsafe, is_whole=is_whole)


def resolved(inputs: Inputs, report: Report) -> tree.Program | None:
    """None if the text could not be parsed."""
    program = resolve_program(
        inputs.files, inputs.loader, library_sources(), inputs.include_dirs, report, inputs.parse
    )
    return program if program.files else None


def check_resolved(
    program: tree.Program,
    report: Report,
    *,
    unsafe: bool,
    is_whole: bool = False,
    supervisor: Supervisor | None = None,
) -> Checked | None:
    checked = check_program(
        program, report, unsafe=unsafe, is_whole=is_whole, supervisor=supervisor
    )
    if checked and not unsafe:
        verify(checked.code, Stage.CHECKED)
    return checked


def analyse(inputs: Inputs, report: Report) -> ir.Program | None:
    """`check`, for those who want only the code."""
    checked = check(inputs, report)
    return checked and checked.code


def translate(
    inputs: Inputs,
    report: Report,
    *,
    formatted: bool,
    traced: bool = False,
    home: str | None = None,
    as_library: bool = False,
    origins: Origins | None = None,
) -> str | None:
    """The whole pipeline, from ATS sources to the text of a Python module in the folder `home`.

    A library offers the program's functions to Python, where any other module runs its `main0`.
    """
    checked = check(inputs, report, is_whole=True)
    library = check_exports(checked) if checked and as_library else None
    if checked is None or report.errors:
        return None
    program = library.program if library else checked.code
    if not library:
        require_main(program)
    # Imported here so that `datsc check` never loads the back end.
    from datsc.core.passes.tracing import with_tracing
    from datsc.emit.library import emit_library
    from datsc.emit.module import emit_module

    program = optimised(with_tracing(program) if traced else program, unsafe=inputs.unsafe)
    if library:
        return emit_library(
            library._replace(program=program),
            formatted=formatted,
            home=home or os.curdir,
            origins=origins,
        )
    return emit_module(program, formatted=formatted, home=home, origins=origins)


def to_code(
    inputs: Inputs, report: Report, *, library: bool = False, traced: bool = False
) -> Positioned | None:
    """`translate`, and on to code in which Python's own tools see the lines of the sources."""
    from datsc.emit.line_table import Origins
    from datsc.emit.positions import compile_positioned

    origins, path = Origins(), inputs.files[-1].path
    home = os.path.dirname(path) if library else None
    text = translate(
        inputs,
        report,
        formatted=False,
        traced=traced,
        home=home,
        as_library=library,
        origins=origins,
    )
    return None if text is None else compile_positioned(text, origins, f"<datsc {path}>", file_of)


def optimised(program: ir.Program, *, unsafe: bool = False) -> ir.Program:
    """Runs the passes, and verifies their result."""
    from datsc.core.optimise import optimise
    from datsc.core.passes.marks import has_ends

    def watch(code: ir.Program, name: str) -> None:
        verify(code, Stage.OPTIMISED, f"the pass {name}")

    if unsafe:
        return optimise(program)
    watches = os.environ.get(EACH_PASS_VARIABLE) and has_ends(program)
    program = optimise(program, watch if watches else None)
    verify(program, Stage.FINAL, "optimising")
    return program


def main_files(files: Sequence[Source]) -> list[Source]:
    """Those of a command line's files that start a program. By default that is the last."""
    if len(files) == 1:
        return [*files]
    return [source for source in files if implements_main(source)] or [files[-1]]


def implements_main(source: Source) -> bool:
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
