"""What must hold of a generated program, of a mutant, and of a program that fails."""

import io
import re
import signal
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from unittest.mock import patch

import datsrt
from datsc.diagnostics.render import render_text
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.emit.module import emit_module
from datsc.explore.search import explore
from datsc.guard import guarded
from datsc.pipeline import Inputs, analyse, optimised
from properties.generator.prelude import MODEL_OF_PYTHON, PYTHON

PATH = "generated.dats"
BOUND = 2_000_000
PATIENCE = 60  # seconds, for a run that takes milliseconds
SCHEDULES = [("sync", None), ("buffered", None), ("sync", 1), ("buffered", 2), ("sync", 3)]


class Unsound(AssertionError):
    """The checker accepted a program that goes wrong."""


class Unverified(AssertionError):
    """The checker accepted a program that `verify` refuses."""


class TooManyStates(AssertionError):
    """The search met its bound, as it may where several jobs race."""


class Hang(BaseException):
    """A run did not end. The runtime would take an `Exception` for a thread's own failure."""


def check(text):
    """The program's IR, or None, and the errors."""
    report = Report()
    program = guarded(lambda: analyse(Inputs([Source(PATH, text)]), report), report, PATH)
    errors = [d for d in report.diagnostics if d.severity == "error"]
    if any("verifier refuses" in d.message for d in errors):
        raise Unverified(render_text(errors))
    assert not any(d.code.startswith(("internal", "limit")) for d in errors), render_text(errors)
    return program, errors


def accepted(text):
    program, errors = check(text)
    assert program is not None, render_text(errors)
    return program


def outcomes(program):
    """All the ways in which the evaluator ends. None of them may be a deadlock."""
    found = explore(program, BOUND)
    if fault := found.deadlock or found.irreducible:
        raise Unsound(fault.message, *fault.details)
    if not found.complete:
        raise TooManyStates
    return found.outcomes


def clean_outputs(program):
    found = outcomes(program)
    if failed := [outcome.failure for outcome in found if outcome.code]:
        raise Unsound(failed[0])
    return {outcome.output for outcome in found}


@contextmanager
def deadline():
    def expire(*_):
        raise Hang

    previous = signal.signal(signal.SIGALRM, expire)
    signal.alarm(PATIENCE)
    try:
        yield
    except Hang:
        raise AssertionError("the run hangs") from None
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def as_if_busy():
    """Small programs get the lanes and the handovers of long runs."""
    with patch("datsrt.channels.TAKES_PER_LANE", 2), patch("datsrt.scheduler._HANDOVERS", [8] * 99):
        yield


def runs(program):
    """The compiled program's mode, exit code, output and errors under each schedule."""
    module = emit_module(optimised(program), formatted=False)
    for channels, seed in SCHEDULES:
        with (
            deadline(),
            redirect_stdout(io.StringIO()) as output,
            redirect_stderr(io.StringIO()) as errors,
            # A run freezes the collector's objects for the exit, and counting them again is slow.
            patch("gc.get_freeze_count", lambda: 1),
            as_if_busy(),
        ):
            code = datsrt.run_source(module, [PATH], channels=channels, seed=seed)
        yield channels, code, output.getvalue(), errors.getvalue()


def is_rendezvous(channels, text):
    """A timed wait on an end makes room for one message."""
    return channels == "sync" and not re.search(r"chan\w+_ready_before", text)


def assert_runs_as_evaluated(text):
    program = accepted(text)
    expected = clean_outputs(program)
    (lines,) = {tuple(sorted(output.splitlines())) for output in expected}
    for channels, code, output, errors in runs(program):
        assert (code, errors) == (0, ""), errors
        # A buffer lets a sender run ahead, so its lines may come earlier than in a rendezvous.
        assert tuple(sorted(output.splitlines())) == lines, (output, lines)
        assert not is_rendezvous(channels, text) or output in expected, (output, expected)


def judge_mutant(text):
    """The family of the error that refuses a mutant, or "clean" if it runs without a fault."""
    program, errors = check(text)
    if program is None:
        return errors[0].code.partition("-")[0]
    clean_outputs(program)
    return "clean"


def _gist(report):
    """A peer may hear of an exception before anyone knows that no handler takes it."""
    return report.replace("error: ", "").replace("uncaught ", "")


def assert_failures_end(text):
    """Gives the exit codes that the evaluator allows."""
    program = accepted(text)
    model = accepted(text.replace(PYTHON, MODEL_OF_PYTHON)) if PYTHON in text else program
    expected = outcomes(model)
    for channels, code, output, errors in runs(program):
        assert "deadlock" not in errors, errors
        assert bool(errors) == bool(code)
        assert all(re.match(rf"{PATH}:\d+: ", line) for line in errors.splitlines()), errors
        if is_rendezvous(channels, text):
            causes = {_gist(o.failure) for o in expected if (o.code, o.output) == (code, output)}
            reported = _gist(errors).splitlines() or [""]
            # The model of Python fails in other words, and at its own line.
            matching = causes.intersection(reported) if model is program else causes
            assert matching, (output, errors, expected)
    return {outcome.code for outcome in expected}
