"""The runtime as a guest: Python's limits, the event loop's turn, and the ways a process ends."""

import os
import signal
import subprocess
import sys

import pytest

from datsrt import digits
from datsrt.lib import numbers
from support.command import SECONDS, datsc, python

needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")
only_on_3_11 = pytest.mark.skipif(sys.version_info >= (3, 12), reason="later ones share the limit")

LIMITS = """
import json, sys, threading, trio
def room():
    try:
        return 1 + room()
    except RecursionError:
        return 0
def check():
    assert sys.getrecursionlimit() == 1000 and 800 < room() < 1000
    json.loads("[" * 200_000)
def in_thread():
    rooms = []
    thread = threading.Thread(target=lambda: rooms.append(room()))
    thread.start(), thread.join()
    assert rooms[0] < 1000
    check()
async def in_task():
    async def task():
        check()
    async with trio.open_nursery() as nursery:
        nursery.start_soon(task)
async def in_worker():
    await trio.to_thread.run_sync(check)
"""


@only_on_3_11
def test_called_python_keeps_its_recursion_limit(write):
    write("helper.py", LIMITS)
    program = """
    extern fun check (): void = "py#helper.check"
    extern fun in_thread (): void = "py#helper.in_thread"
    extern fun in_task (): void = "pyasync#helper.in_task"
    extern fun in_worker (): void = "pyasync#helper.in_worker"
    extern fun loads (text: string): int = "py#eval"
    macdef attempt (e) = try ,(e) with ~PythonError(kind, _) => println!(kind)
    fun deep (n: int): int = if n = 0 then (attempt(check()); 0) else 1 + deep(n - 1)
    implement main0 () = (
      println!(deep(50000)); attempt(in_thread()); attempt(in_task()); attempt(in_worker());
      attempt(ignoret(loads("__import__('json').loads('[' * 200000)"))))
    """
    expected = "RecursionError\n50000\n" + "RecursionError\n" * 4
    assert datsc("run", write("a.dats", program)) == (0, expected, "")


def test_called_python_may_raise_its_recursion_limit(write):
    helper = """import sys
sys.setrecursionlimit(5000)
def depth(n): return n and 1 + depth(n - 1)
"""
    write("helper.py", helper)
    program = """extern fun depth (n: int): int = "py#helper.depth"
    fun deep (n: int): int = if n = 0 then 0 else 1 + deep(n - 1)
    implement main0 () = (println!(depth(4000)); println!(deep(50000)))"""
    assert datsc("run", write("a.dats", program)) == (0, "4000\n50000\n", "")


@only_on_3_11
def test_python_and_ats_that_call_each_other_for_ever_meet_the_limit(write):
    write("helper.py", "import core\ndef back(n): return core.forth(n)\n")
    write(
        "core.dats",
        'extern fun back (n: int): int = "py#helper.back"\nfn forth (n: int): int = back(n)',
    )
    assert datsc("build", "--library", "core.dats").status == 0
    host = "import core\ntry: core.forth(0)\nexcept Exception: print('raised')"
    assert python(write("host.py", host)).stdout == "raised\n"


@pytest.mark.parametrize("number", [0, -7, 10**5000, -(10**9000) - 1, 7**30000], ids=range(5))
def test_integers_of_any_size_as_text(number):
    text = digits.show(number)
    assert numbers.parse_int(f" {text}x") == number
    assert numbers.parse_in_base(f"{number:#x}", 16) == number
    assert text.lstrip("-") == (text.lstrip("-0") or "0")
    assert text.endswith(str(abs(number) % 10**600))


def test_a_program_prints_and_reads_long_integers(write):
    program = """exception Long of int
    implement main0 () = let val n = fileref_get_exnmsg<int>(stdin_ref, "") in
      println!(n); println!("<", ~n, ">"); fprintln!(stdout_ref, n); $raise Long(n) end"""
    write("a.dats", program)
    text = "90" * 3000
    assert datsc("run", "a.dats", stdin=text.encode()) == (
        1,
        f"{text}\n<-{text}>\n{text}\n",
        f"a.dats:3: error: uncaught exception Long({text})\n",
    )


def test_an_early_module_keeps_its_long_integers(write):
    module = """import sys, datsrt
def main(): print(len(str(10**5000)))
__places__ = ""
datsrt.run(main)
print(sys.get_int_max_str_digits())
"""
    assert python(write("a.py", module)) == (0, "5001\n4300\n", "")


def test_only_ascii_letters_are_part_of_a_number():
    assert numbers.parse_float("İnf") == numbers.parse_float("\u0131nf") == 0
    assert numbers.parse_in_base("1\u212a", 36) == 1
    assert numbers.parse_float("-INF") == float("-inf")


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("g0int2float_int_double(g0int_npow(10, 400))", "a number is too large to convert"),
        ("g0float2int_double_int(1.0 / 0.0)", "inf cannot be converted to an integer"),
        ("g0float2int_double_int(0.0 / 0.0)", "nan cannot be converted to an integer"),
    ],
)
def test_a_conversion_that_fails(write, value, message):
    write("a.dats", f"implement main0 () = println!({value})")
    result = datsc("run", "a.dats")
    assert result == (1, "", f"a.dats:1: error: {message}\n")


def test_slow_threads_do_not_starve_a_timer(write):
    """Each item takes a millisecond or more, so a count of items bounds the timer's delay."""
    program = """
    extern fun work (seconds: double): void = "py#time.sleep"
    fun produce (ch: chpos(sspush(int)), n: int): void =
      if n = 0 then (println!("starved"); sspush_finish(ch))
      else (work(0.001); sspush_put(ch, n); produce(ch, n - 1))
    implement main0 () = (
      thread_create(llam () =>
        sspush_drain(channeg_create{sspush(int)}(llam (ch) => produce(ch, 1000))));
      thread_sleep(0.001); exit(0))
    """
    assert datsc("run", "--channels", "sync", write("a.dats", program)) == (0, "", "")


@needs_full_device
@pytest.mark.parametrize(
    "program",
    [
        "implement main0 () = let val f = OPEN in fprintln!(f, 1) end",
        "val f = OPEN implement main0 () = fprintln!(f, 1)",
        "implement main0 () = let val f = OPEN in fprintln!(f, 1); exit(0) end",
    ],
)
def test_data_that_an_unclosed_file_loses_is_reported(write, program):
    write("a.dats", program.replace("OPEN", 'fileref_open_exn("/dev/full", file_mode_w)'))
    expected = "error: cannot write /dev/full: No space left on device\n"
    assert datsc("run", "a.dats") == (1, "", expected)


@needs_full_device
def test_a_close_that_fails(write):
    program = """implement main0 () = let val f = fileref_open_exn("/dev/full", file_mode_w) in
      fprintln!(f, 1); fileref_close(f) end"""
    expected = "a.dats:2: error: input or output failed: No space left on device\n"
    write("a.dats", program)
    assert datsc("run", "a.dats") == (1, "", expected)


@pytest.mark.parametrize("closed", [0, 1, 2])
def test_a_closed_standard_stream_is_the_null_device(write, closed):
    program = """implement main0 () = (
      println!(fileref_getc(stdin_ref)); fileref_flush(stdout_ref); prerrln!("note"); exit(3))"""
    assert datsc("build", write("a.dats", program)).status == 0
    command = ["sh", "-c", f'"$0" a.py {closed}>&-', sys.executable]
    done = subprocess.run(command, input="", capture_output=True, text=True, check=False)
    assert done.returncode == 3
    assert (done.stdout, done.stderr) == ("-1\n" * (closed != 1), "note\n" * (closed != 2))


@pytest.mark.parametrize(("leave", "status"), [("SystemExit(3)", 3), ("KeyboardInterrupt", 130)])
def test_leaving_from_nested_nurseries(write, leave, status):
    helper = f"""import trio
async def leave():
    async with trio.open_nursery(), trio.open_nursery():
        raise {leave}
def plain():
    trio.run(leave)
"""
    write("helper.py", helper)
    for name in ("pyasync#helper.leave", "py#helper.plain"):
        write("a.dats", f'extern fun leave (): void = "{name}"\nimplement main0 () = leave()')
        assert datsc("run", "a.dats") == (status, "", "")


RESOURCE = """
import os
class Thing:
    def close(self):
        print("released")
def ready():
    os.write(2, b"ready\\n")
"""


@pytest.mark.parametrize(
    "waiting",
    ["spin()", "thread_create(llam () => ()); spin()", "thread_sleep(1000.0)"],
    ids=["alone", "computing", "asleep"],
)
def test_sigterm_flushes_and_releases(write, waiting):
    write("helper.py", RESOURCE)
    program = f"""
    extern fun make (): pyresource = "py#helper.Thing"
    extern fun close (thing: pyresource): void = "py#helper.Thing.close"
    extern fun ready (): void = "py#helper.ready"
    fun spin (): void = spin()
    implement main0 () = let
      val thing = make()
      val file = fileref_open_exn("log", file_mode_w)
    in
      println!("started"); fprint!(file, "kept"); ready(); {waiting}; close(thing)
    end
    """
    assert datsc("build", write("a.dats", program)).status == 0
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-E", "a.py"], stdout=pipe, stderr=pipe) as process:
        try:
            assert process.stderr.readline() == b"ready\n"
            process.send_signal(signal.SIGTERM)
            assert process.communicate(timeout=SECONDS) == (b"started\nreleased\n", b"")
            assert process.returncode == 143
        finally:
            process.kill()
    with open("log") as log:
        assert log.read() == "kept"


@pytest.mark.parametrize("waiting", ["spin()", "thread_sleep(1000.0)"])
def test_sigterm_is_not_lost_in_a_finaliser(write, waiting):
    helper = """import signal, datsrt.termination
datsrt.termination.GRACE_SECONDS = 1000
class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)
def drop():
    Doomed()
"""
    write("helper.py", helper)
    program = f"""extern fun drop (): void = "py#helper.drop"
    fun spin (): void = spin()
    implement main0 () = (println!("started"); drop(); {waiting})"""
    assert datsc("run", write("a.dats", program)) == (143, "started\n", "")


def test_sigterm_flushes_though_called_python_goes_on(write):
    helper = """import contextlib, signal, time, datsrt.termination
datsrt.termination.GRACE_SECONDS = 0.01
def stubborn():
    with contextlib.suppress(BaseException):
        signal.raise_signal(signal.SIGTERM)
    time.sleep(1000)
"""
    write("helper.py", helper)
    program = """extern fun stubborn (): void = "py#helper.stubborn"
    implement main0 () = let val file = fileref_open_exn("log", file_mode_w) in
      println!("started"); fprint!(file, "kept"); stubborn(); fileref_close(file) end"""
    assert datsc("build", write("a.dats", program)).status == 0
    command = [sys.executable, "-E", "a.py"]
    done = subprocess.run(command, capture_output=True, timeout=SECONDS, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (143, b"started\n", b"")
    with open("log") as log:
        assert log.read() == "kept"


def test_a_zero_byte_does_not_end_a_string(write):
    write("a.dats", r'implement main0 () = print!(string_length("a\0b"), "a\0b")')
    assert datsc("run", "a.dats") == (0, "3a\0b", "")
