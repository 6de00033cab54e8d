"""A program that waits for its standard input shows what it has printed, and its threads go on."""

import os
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

from support.command import SECONDS, datsc

ASKS = """
implement main0 () = {
  val () = print("name? ")
  val name = strptr2string(fileref_get_line_string(stdin_ref))
  val town = strptr2string(fileref_get_line_string(stdin_ref))
  val () = println!(name, " of ", town)
}
"""
# The prompt comes from a thread that has not yet run when the main thread starts to read.
ASKS_THROUGH_A_THREAD = """
implement main0 () = {
  val () = thread_create(llam () => (print("name? "); fileref_flush(stdout_ref)))
  val lines = streamize_fileref_line(stdin_ref)
  val-~stream_vt_cons(name, rest) = !lines
  val town = strptr2string(fileref_get_line_string(stdin_ref))
  val () = (println!(strptr2string(name), " of ", town); ~rest)
}
"""
FAILS_MEANWHILE = """
implement main0 () = {
  val () = thread_create(llam () => ignoret(fileref_getc(stdin_ref)))
  val () = thread_create(llam () => ignoret(fileref_getc(stdin_ref)))
  val () = (thread_sleep(0.01); exit(3))
}
"""


@contextmanager
def started(program):
    """The program behind pipes. It is killed if it hangs, which ends any read of its output."""
    with subprocess.Popen(
        [sys.executable, "-m", "datsc", "run", program],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"},
    ) as process:
        deadline = threading.Timer(SECONDS, process.kill)
        deadline.start()
        try:
            yield process
        finally:
            deadline.cancel()
            process.kill()


def converse(program):
    with started(program) as process:
        assert process.stdout.read(6) == b"name? "
        # Both lines come at once, so the second is already fetched when it is asked for.
        process.stdin.write(b"Ada\nLondon\n")
        process.stdin.flush()
        assert process.stdout.read() == b"Ada of London\n"


def test_a_prompt_reaches_a_pipe_before_the_read(write):
    converse(write("asks.dats", ASKS))


def test_other_threads_run_during_the_wait(write):
    converse(write("asks.dats", ASKS_THROUGH_A_THREAD))


def test_input_that_is_there_leaves_the_schedule_alone(write):
    result = datsc("run", write("asks.dats", ASKS_THROUGH_A_THREAD), stdin=b"Ada\nLondon\n")
    assert result == (0, "Ada of London\nname? ", "")


@pytest.mark.parametrize(
    ("read", "first", "expected"),
    [
        ("strptr2string(fileref_get_line_string(stdin_ref))", b"1", b"12"),
        ("strptr2string(fileref_get_file_string(stdin_ref))", b"1\n", b"1\n2"),
        ("(ignoret(fileref_getc(stdin_ref)); fileref_getc(stdin_ref))", b"1", b"50"),
        ('fileref_get_exnmsg<int>(stdin_ref, "")', b" \n1", b"12"),
    ],
    ids=["line", "rest", "byte", "number"],
)
def test_other_threads_run_while_input_is_incomplete(write, read, first, expected):
    program = f"""implement main0 () = (
      thread_create(llam () => (print("more? "); fileref_flush(stdout_ref))); print({read}))"""
    with started(write("half.dats", program)) as process:
        process.stdin.write(first)
        process.stdin.flush()
        assert process.stdout.read(6) == b"more? "
        assert process.communicate(b"2")[0] == expected


def test_waiting_readers_do_not_hold_up_the_end(write):
    with started(write("fails.dats", FAILS_MEANWHILE)) as process:
        assert process.wait() == 3
