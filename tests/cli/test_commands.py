"""Usage, options, streams and signals."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest

from support.command import SECONDS, datsc, python

DATSC = [sys.executable, "-m", "datsc"]
HELLO = 'implement main0 () = println!("hello")\n'
TWO_FAULTS = 'fun f (): int = "one"\nfun g (): int = nowhere\n'
ECHO = """
implement main0 {n} (argc, argv) = let
  fun from {i: nat} (i: int(i), argv: !argv(n)): void =
    if i < argc then (println!(argv[i]); from(i + 1, argv))
in
  from(0, argv)
end
"""
# Each thread counts in step with a server of its own, so there are many ways to interleave them.
RACE = """
fun count (name: string, n: int): void =
  if n > 0 then let
    val ch = channeg_create{snd(int) :: nil}(llam (ch) => (channel_send(ch, n); channel_close(ch)))
  in
    print!(name, channel_recv(ch)); channel_close(ch); count(name, n - 1)
  end
implement main0 () = (thread_create(llam () => count("a", 9)); count("b", 9))
"""


@pytest.mark.parametrize(
    "line",
    ["", "compile f", "check", "build", "run", "run --", "run --seed x f", "check --fast f"],
)
def test_wrong_usage_exits_2(line):
    status, output, errors = datsc(*line.split())
    assert (status, output) == (2, "")
    assert errors.startswith("usage: datsc")


def test_version():
    status, output, _ = datsc("--version")
    assert status == 0
    assert output.startswith("datsc ")


def test_errors_of_different_stages_come_together_in_order(write):
    write("f.dats", TWO_FAULTS)
    status, output, errors = datsc("check", "f.dats")
    assert (status, output) == (1, "")
    assert re.findall(r"^f.dats:(\d+):\d+: error\[(\w+)", errors, re.MULTILINE) == [
        ("1", "type"),
        ("2", "name"),
    ]


def test_json_goes_to_standard_output(write):
    status, output, errors = datsc("check", "--format", "json", write("f.dats", TWO_FAULTS))
    assert (status, errors) == (1, "")
    assert [each["line"] for each in json.loads(output)] == [1, 2]
    assert datsc("check", "--format", "json", write("f.dats", HELLO)) == (0, "[]\n", "")


def test_all_that_follows_the_file_belongs_to_the_program(write):
    write("echo.dats", ECHO)
    words = ["echo.dats", "--", "--seed", "x", "-h", "", "é"]
    assert datsc("run", "--seed", "1", *words) == (0, "\n".join([*words, ""]), "")


def test_a_seed_gives_another_repeatable_schedule(write):
    write("race.dats", RACE)
    first, again, *others = (datsc("run", "--seed", n, "race.dats") for n in (1, 1, 2, 3, 4))
    assert first.status == 0
    assert first == again
    assert any(other != first for other in others)


def test_a_program_of_several_files(write):
    write("include/api.sats", "fun answer (): int\n")
    write("impl.dats", 'staload "api.sats"\nimplement answer () = 42\n')
    write("main.dats", 'staload "api.sats"\nimplement main0 () = println!(answer())\n')
    assert datsc("run", "-I", "include", "--with", "impl.dats", "main.dats") == (0, "42\n", "")
    assert datsc("check", "impl.dats", "-I", "include", "main.dats") == (0, "", "")
    assert datsc("check", "impl.dats", "main.dats").status == 1
    assert datsc("check", "-I", "include", "main.dats").status == 1
    for files in (["impl.dats", "main.dats"], ["main.dats", "impl.dats", "./impl.dats"]):
        assert datsc("build", "-I", "include", *files) == (0, "", "")
        assert python("main.py") == (0, "42\n", "")
        os.remove("main.py")


def test_check_takes_several_programs_at_once(write):
    write("a.dats", HELLO)
    write("b.dats", HELLO)
    write("c.dats", "implement main0 () = nowhere()\n")
    assert datsc("check", "a.dats", "b.dats") == (0, "", "")
    status, _, errors = datsc("check", "a.dats", "c.dats", "b.dats")
    assert status == 1
    assert re.findall(r"^(\S+): error", errors, re.MULTILINE) == ["c.dats:1:22"]
    assert datsc("build", "a.dats", "b.dats").status == 1


GUARDED = """
datasession door (open: bool, n: int) among a, b =
  ( {open} a -> b: enter() :: nil | {~open && n > 0} a -> b: knock() :: nil | a -> b: go() :: nil )
"""


@pytest.mark.parametrize("source", [HELLO, GUARDED + HELLO], ids=["hello", "simple guards"])
def test_check_loads_no_heavy_module(write, source):
    result = python("-X", "importtime", "-m", "datsc", "check", write("f.dats", source))
    assert result.status == 0
    imported = set(re.findall(r"\| +([\w.]+)$", result.stderr, re.MULTILINE))
    assert "datsc.check" in imported
    assert not imported & {"black", "trio", "z3", "datsrt", "datsc.emit", "datsc.core.optimise"}


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal_unless_refused(no_color, coloured, write):
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    subprocess.run([*DATSC, "check", "gone.dats"], stderr=terminal, env=environment, check=False)
    shown = os.read(screen, 4096)
    os.close(terminal)
    os.close(screen)
    assert b"name-unreadable-file" in shown
    assert (b"\x1b[" in shown) == coloured


@pytest.mark.parametrize(
    ("line", "status", "errors"),
    [
        ("run f.dats >&- <&-", 0, ""),
        ("check gone.dats 2>&-", 1, ""),
        ("build f.dats -o - 1<f.dats", 1, "cannot write the output: bad file descriptor\n"),
    ],
)
def test_streams_that_are_closed_or_cannot_be_written(line, status, errors, write):
    write("f.dats", HELLO)
    command = ["sh", "-c", f'"$@" {line}', "sh", *DATSC]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == status
    assert result.stderr.removeprefix("datsc build: error: ") == errors


@pytest.fixture
def start():
    """Starts the command as a terminal would, even if pytest itself runs in the background."""
    started = []

    def start_process(*arguments):
        process = subprocess.Popen(
            [*DATSC, *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.append(process)
        return process

    yield start_process
    for process in started:
        with process:
            process.kill()


def assert_ctrl_c_ends(process):
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=SECONDS)
    assert (process.returncode, errors) == (130, b"")


def test_ctrl_c_while_compiling(write, start):
    os.mkfifo("slow.dats")
    process = start("check", "slow.dats")
    # Opening returns once the compiler's thread has the other end, where it then waits.
    with open("slow.dats", "w"):
        assert_ctrl_c_ends(process)


@pytest.mark.parametrize("main", ["chatter()", "thread_create(llam () => chatter())"])
def test_ctrl_c_and_a_closed_pipe_while_running(main, write, start):
    chatter = 'fun chatter (): void = (println!("more"); chatter())\n'
    write("f.dats", f"{chatter}implement main0 () = {main}\n")
    interrupted, cut_off = start("run", "f.dats"), start("run", "f.dats")
    assert interrupted.stdout.readline() == cut_off.stdout.readline() == b"more\n"
    assert_ctrl_c_ends(interrupted)
    cut_off.stdout.close()
    cut_off.wait(SECONDS)
    assert cut_off.stderr.read() == b""
