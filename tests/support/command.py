"""The real command line, at a small part of a subprocess's cost.

Each call forks the test process, which has already imported the compiler and read the library.
So a call has its own exit code, streams and time limit, and cannot disturb the next one.
"""

import gc
import importlib
import os
import signal
import subprocess
import sys
import tempfile
import traceback
import warnings
from functools import cache
from typing import NamedTuple

from datsc.cli import main
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded

SECONDS = 60
_CRASHED = 70
# Settings of the developer's shell that would change what a command prints.
_UNSET = ("DATSC_CHANNELS", "DATSC_SEED", "DATSC_CLUSTER", "NO_COLOR")
_SLOW_IMPORTS = [
    *("black", "trio", "z3", "datsc.cli.parser", "datsc.cache", "datsc.diagnostics.render"),
    *("datsc.emit.positions", "datsc.explore.search", "datsrt.launch", "datsrt.hosts.on_trio"),
    *("datsrt.races", "datsrt.interop.foreign"),
]
_WARM = "implement main0 () = println!(sspush_to_list(sspush_of_list{int}($list{int}(1 + 2))))"


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


def datsc(*arguments, stdin=b"", cwd=None, env=None):
    """Runs `datsc ARGUMENTS...` to its end. `env` adds to the environment."""
    _warm_up()
    with (
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as err,
    ):
        given.write(stdin)
        given.seek(0)
        with warnings.catch_warnings():
            # The only other thread is pytest-xdist's, whose locks the child never takes.
            warnings.simplefilter("ignore", DeprecationWarning)
            child = os.fork()
        if child == 0:
            _be_command([str(word) for word in arguments], (given, out, err), cwd, env or {})
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status != -signal.SIGALRM, f"no answer in {SECONDS} s"
        out.seek(0)
        err.seek(0)
        return _result(status, out.read(), err.read())


def python(*arguments, stdin=b"", cwd=None):
    """Runs a fresh interpreter, for what a fork would hide: start-up, imports, built modules."""
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        input=stdin,
        cwd=cwd,
        env={name: value for name, value in os.environ.items() if name not in _UNSET},
        capture_output=True,
        timeout=SECONDS,
        check=False,
    )
    return _result(done.returncode, done.stdout, done.stderr)


def _result(status, *streams):
    return Result(status, *(data.decode(errors="surrogateescape") for data in streams))


@cache
def _warm_up():
    def load_everything():
        from datsc.files import library_sources
        from datsc.pipeline import Inputs, translate
        from datsc.resolve.library import Library

        for symbol in Library(library_sources(), Report()).symbols():
            symbol.entry.declaration()  # its parse is kept
        for name in _SLOW_IMPORTS:
            importlib.import_module(name)
        program = Source("warm.dats", _WARM)
        translate(Inputs([program]), Report(), formatted=True)

    # A fault here is left for the tests themselves to show.
    guarded(load_everything, Report(), "warm.dats")


def _be_command(arguments, streams, cwd, env):
    """Runs in the child, and never returns to pytest."""
    status = _CRASHED
    gc.freeze()  # or a collection would copy all the pages of the test process
    gc.get_freeze_count = lambda: 1  # to count them would take as long as a small compilation
    try:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(SECONDS)
        _redirect(streams)
        for name in _UNSET:
            os.environ.pop(name, None)
        os.environ.update(env)
        os.chdir(cwd or ".")
        try:
            status = main(arguments)
        except SystemExit as request:
            status = request.code or 0
        sys.stdout.flush()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status if isinstance(status, int) else _CRASHED)


def _redirect(streams):
    for number, stream in enumerate(streams):
        os.dup2(stream.fileno(), number)
    sys.stdin = os.fdopen(0, encoding="utf-8", closefd=False)
    sys.stdout = os.fdopen(1, "w", encoding="utf-8", closefd=False)
    sys.stderr = os.fdopen(2, "w", 1, encoding="utf-8", errors="backslashreplace", closefd=False)
