"""A built module as a process: what it imports, and how it ends."""

import signal
import subprocess
import sys

import pytest

from support.ir_builder import block, call, emitted, fun, lam, names, prim, program, say


def built(folder, name, *items):
    path = folder / name
    path.write_text(emitted(program(*items)))
    return [sys.executable, str(path)]


def in_thread(body):
    return prim("spawn", lam([], body))


def start(command):
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_no_channels_means_no_trio(tmp_path):
    python, path = built(tmp_path, "plain.py", say(1))
    done = subprocess.run([python, "-X", "importtime", path], capture_output=True, text=True)
    assert done.stdout == "1\n"
    assert "datsrt" in done.stderr
    assert "trio" not in done.stderr


@pytest.mark.parametrize("name", ["queue.py", "random.py", "typing.py"])
def test_a_program_may_have_a_standard_modules_name(tmp_path, name):
    done = subprocess.run(built(tmp_path, name, in_thread(say(1))), capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "1\n", "")


@pytest.mark.parametrize("place", [lambda body: body, in_thread], ids=["main", "thread"])
def test_interrupting_a_computation(tmp_path, place):
    (spin,) = names("spin")
    python, path = built(
        tmp_path, "a.py", fun(spin, [], call(spin)), place(block(say(1), call(spin)))
    )
    with start([python, "-u", path]) as process:
        try:
            assert process.stdout.readline() == "1\n"
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 130
            assert process.stderr.read() == ""
        finally:
            process.kill()


@pytest.mark.parametrize("place", [lambda body: body, in_thread], ids=["main", "thread"])
def test_a_closed_pipe_is_quiet(tmp_path, place):
    (chatter,) = names("chatter")
    endless = fun(chatter, [], block(say(1), call(chatter)))
    with start(built(tmp_path, "a.py", endless, place(call(chatter)))) as process:
        try:
            process.stdout.close()
            assert process.wait(30) == 141
            assert process.stderr.read() == ""
        finally:
            process.kill()
