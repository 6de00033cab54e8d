"""Pools in whole programs."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from support.command import datsc, python

PROGRAMS = Path(__file__).parent / "programs"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    module = tmp_path_factory.mktemp("pools") / "queue.py"  # which must hide nothing from a worker
    assert datsc("build", "program.dats", "-o", module, cwd=PROGRAMS) == (0, "", "")
    return module


def test_run_and_its_cache(tmp_path):
    for _ in range(2):
        cache = {"DATSC_CACHE": str(tmp_path / "cache")}
        assert datsc("run", PROGRAMS / "squares.dats", env=cache) == (0, "50\n", "")


def test_a_trace_shows_the_programs_side(tmp_path):
    trace = tmp_path / "run.jsonl"
    assert datsc("run", "--trace", trace, PROGRAMS / "squares.dats") == (0, "50\n", "")
    assert 7 in [json.loads(line).get("value") for line in trace.read_text().splitlines()]


def test_explore_takes_a_pool_for_a_service_unless_state_is_copied():
    status, output, _ = datsc("explore", PROGRAMS / "squares.dats")
    assert status == 0 and "50" in output
    status, _, errors = datsc("explore", PROGRAMS / "top_level.dats")
    assert status == 1 and "top_level.dats:5:" in errors and "unsupported-explore" in errors


def test_a_worker_has_its_own_top_level_values():
    result = datsc("run", PROGRAMS / "top_level.dats", stdin=b"only the program has input\n")
    assert result == (0, "once\nonce too\n103 100\n104 0\n", "")


def test_a_worker_that_cannot_start_says_why(write):
    start = "val c = fileref_getc(stdin_ref)\nval () = assertloc(c >= 0)\n"
    text = (PROGRAMS / "squares.dats").read_text().replace("offset = 1", "offset = c")
    status, _, errors = datsc("run", write("input.dats", start + text), stdin=b"x")
    assert status == 1 and "could not start: " in errors and "input.dats:2: assertion" in errors


def test_an_imported_module_needs_neither_its_file_nor_hiredis(built, tmp_path):
    (tmp_path / "other.py").write_bytes(built.read_bytes())
    (tmp_path / "hiredis.py").write_text("raise ImportError")
    script = "import datsrt, other, os; os.remove(other.__file__); exit(datsrt.run(other.main))"
    result = python("-c", script, "ask", "print", cwd=tmp_path)
    assert result == (0, "before\nin the worker\n0\n", "")


def test_the_program_waits_for_a_workers_threads(built):
    assert python(built, "ask", "later") == (0, "before\n0\nlater\n", "")


@pytest.mark.parametrize(
    ("words", "status", "output", "error"),
    [
        (("caught", "fail"), 0, "jobs.hats:30: division by zero\n", ""),
        (("ask", "fail"), 1, "", "jobs.hats:30: error: division by zero"),
        (("ask", "fail later"), 1, "0\n", "jobs.hats:34: error: assertion failed"),
        (("caught", "exit"), 0, "the pool's worker has died (exit code 3)\n", ""),
    ],
)
def test_a_failure_is_reported_once_unless_it_is_handled(built, words, status, output, error):
    result = python(built, *words)
    assert result[:2] == (status, "before\n" + output)
    assert error in result.stderr and result.stderr.count("error") == bool(error)


def test_a_timeout_stops_a_job_that_never_waits(built):
    status, output, errors = python(built, "timed", "spin")
    assert (status, errors) == (0, "")
    assert output.endswith("42\n") and "too slow\n" in output


@pytest.mark.parametrize(
    ("kind", "number", "status"),
    [
        ("in C" if sys.platform == "linux" else "spin", signal.SIGKILL, -signal.SIGKILL),
        ("spin", signal.SIGINT, 130),
        ("spin", signal.SIGTERM, 143),
    ],
)
def test_no_worker_outlives_its_program(built, kind, number, status):
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, built, "ask", kind],
        stdout=pipe,
        stderr=pipe,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as program:
        assert program.stdout.readline() == b"before\n"
        worker = int(program.stdout.readline().split()[1])
        os.killpg(program.pid, number)  # as a terminal does
        try:
            assert program.communicate(timeout=20) == (b"", b"")  # the worker holds these too
        except subprocess.TimeoutExpired:
            os.kill(worker, signal.SIGKILL)
            raise
    assert program.returncode == status


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("fun f () = service_pool{job}(1, lam (ch) => serve(ch))", "protocol-pool-server"),
        ("fun f (g: chpos(job) -> void) = service_pool(1, g)", "protocol-pool-server"),
        ("val g = serve\nval s = service_pool(1, g)", "protocol-pool-server"),
        (
            "fun f () = let fun g (ch: chpos(job)): void = serve(ch) in service_pool(1, g) end",
            "protocol-pool-server",
        ),
        (
            "fun g (ch: chpos(rcv(int -> int) :: nil)): void = ignoret(channel_recv_close(ch))\n"
            "val s = service_pool(1, g)",
            "protocol-not-portable",
        ),
        (
            "fun g {a: t@ype} (ch: chpos(rcv(a) :: nil)): void = ignoret(channel_recv_close(ch))\n"
            "fun f {a: t@ype} (): service(rcv(a) :: nil) = service_pool(1, g{a})",
            "protocol-not-closed",
        ),
        ("val s = service_pool(0, serve)", "index-unproved"),
    ],
)
def test_refused(write, text, code):
    start = "typedef job = snd(int) :: nil\n"
    start += "fun serve (ch: chpos(job)): void = channel_send_close(ch, 1)\n"
    status, _, errors = datsc("check", write("refused.dats", start + text))
    assert status == 1 and errors.count("error[") == errors.count(f"error[{code}]") == 1
