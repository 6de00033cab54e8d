"""`datsc explore [OPTIONS] FILE [ARG...]`"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from datsc.cli.common import add_program_options, compile_files, show
from datsc.cli.errors import UsageError
from datsc.cli.output import STANDARD_OUTPUT, write_output
from datsc.diagnostics.report import CompileError, Diagnostic, Report
from datsc.files import whole_file

if TYPE_CHECKING:
    from datsc.core import ir
    from datsc.explore.search import Exploration, Fault
    from datsc.pipeline import Inputs

SUMMARY = "run a program on every schedule, by the paper's rules"

DEFAULT_BOUND = 3_000_000
_OUTPUTS_SHOWN = 1000
_STEPS_SHOWN = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the main file")
    parser.add_argument("arguments", nargs="*", metavar="ARG", help="the program's arguments")
    add_program_options(parser)
    parser.add_argument(
        "--bound",
        type=int,
        default=DEFAULT_BOUND,
        metavar="N",
        help="stop after N steps of evaluation in all (default: %(default)s)",
    )
    parser.add_argument(
        "--every-order",
        action="store_true",
        help="also try every order of the steps that cannot affect each other",
    )


def execute(options: argparse.Namespace) -> int:
    if options.bound < 1:
        raise UsageError("--bound must be at least 1")
    report = Report()
    found = compile_files([options.file], options, report, lambda i: _search(i, options, report))
    show(report.diagnostics)
    if found is None:
        return 1
    if found.deadlock:
        _complain("error", found.deadlock)
        return 1
    summary = "".join(_summary(found, options.bound)).encode(errors="surrogateescape")
    write_output(STANDARD_OUTPUT, summary.decode(errors="backslashreplace"))
    if found.irreducible:
        # Without --unsafe, this breaks the checker's promise even if no deadlock follows.
        _complain("warning" if options.unsafe else "error", found.irreducible)
    return int(found.irreducible is not None and not options.unsafe)


def _search(inputs: Inputs, options: argparse.Namespace, report: Report) -> Exploration | None:
    from datsc.explore.outside import why_unsupported
    from datsc.explore.pool import Unsupported
    from datsc.explore.search import explore
    from datsc.pipeline import analyse, require_main

    program = analyse(inputs, report)
    if program is None:
        return None
    require_main(program)
    argv = [options.file, *options.arguments]
    _refuse_copied_state(program)
    try:
        return explore(program, options.bound, argv, _read_input, every_order=options.every_order)
    except Unsupported as error:
        name, place = error.args
        message = f"explore cannot evaluate this call, which {why_unsupported(name)}"
        note = "help: datsc run --channels sync --seed N tries one schedule of any program"
        span = place or whole_file(program.path)
        raise CompileError(
            Diagnostic("unsupported-explore", span, message, notes=(note,))
        ) from None


def _refuse_copied_state(program: ir.Program) -> None:
    """The evaluator runs a pool as a service, which is wrong where each worker has its own copy."""
    from datsc.core.analysis.pools import state_of_workers

    if statement := state_of_workers(program):
        message = "explore cannot evaluate this value, of which each worker of a pool has a copy"
        note = "help: send the server what it needs as a message, or explore with service_create"
        span = statement.site.span
        raise CompileError(Diagnostic("unsupported-explore", span, message, notes=(note,)))


def _read_input() -> bytes:
    """Not through `sys.stdin`, whose lock this thread would still hold after Ctrl-C."""
    from datsc.explore.values import within_bound

    data = b""
    with suppress(OSError):  # a closed input is an empty one
        while chunk := os.read(0, 2**16):
            data += chunk
            within_bound(len(data))
    return data


def _summary(found: Exploration, bound: int) -> Iterator[str]:
    for number, (output, code, failure) in enumerate(sorted(found.outcomes)[:_OUTPUTS_SHOWN], 1):
        ending = f", exit {code}" * bool(code) + f", {failure}" * bool(failure)
        yield f"--- output {number} of {len(found.outcomes)}{ending}\n{output}"
        if output and not output.endswith("\n"):
            yield "\n--- (no line feed at the end)\n"
    if len(found.outcomes) > _OUTPUTS_SHOWN:
        yield f"--- only the first {_OUTPUTS_SHOWN} outputs are shown\n"
    if found.complete:
        yield f"--- no deadlock on any schedule (within the bound of {bound:,} steps)\n"
    else:
        limit = "on the size of a value" if found.too_large else f"of {bound:,} steps"
        yield f"--- no deadlock so far: the bound {limit} cut the search short\n"


def _complain(severity: str, fault: Fault) -> None:
    lines = [f"{severity}: {fault.message}", *fault.details, "the schedule:", *_steps(fault)]
    sys.stderr.write("".join(f"{line}\n" for line in lines))


def _steps(fault: Fault) -> Sequence[str]:
    from datsc.explore.pool import line_of

    lines: list[str] = []
    for number, event in enumerate(fault.schedule, 1):
        if number > len(fault.schedule) - _STEPS_SHOWN or event is fault.violation:
            where = f"{line_of(event.place)}: " * bool(event.place)
            lines.append(f"{number:4}. {where}thread {event.thread} {event.action} [{event.rule}]")
        elif not lines or lines[-1].strip() != "...":
            lines.append("      ...")
        if event is fault.violation:
            lines.append("      from here on, the threads' channel sets are not DF-reducible")
    return lines
