"""A real server on loopback, and real processes on it: for the tests, demo and benchmark."""

import os
import queue
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress

SECONDS = 60
NO_SERVER = (
    "no valkey-server or redis-server is on the PATH; install one, for example with "
    "`apt-get install redis-server`, `brew install valkey` or "
    "`micromamba install -c conda-forge valkey-server`"
)


def server_program():
    return shutil.which("valkey-server") or shutil.which("redis-server")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(condition, what):
    """Waits until `condition()` gives a true value, and gives that."""
    deadline = time.monotonic() + SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting for {what}"
        time.sleep(0.02)
    return value


class Server:
    """Runs inside a `with` block. The options are those of the server's command line."""

    def __init__(self, *options):
        self.port = free_port()
        self.url = f"valkey://127.0.0.1:{self.port}"
        self._options = [str(option) for option in options]

    def __enter__(self):
        self._folder = tempfile.TemporaryDirectory()
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()
        self._folder.cleanup()

    def start(self):
        place = ["--bind", "127.0.0.1", "--port", str(self.port), "--dir", self._folder.name]
        self.process = subprocess.Popen(
            [server_program(), *place, "--save", "", *self._options], stdout=subprocess.DEVNULL
        )
        eventually(self._answers, "the server")

    def _answers(self):
        assert self.process.poll() is None, "the server did not start"
        with suppress(OSError):
            return not self.command("PING").startswith("LOADING")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def command(self, *words):
        """Enough of a client to look at the server."""
        with socket.create_connection(("127.0.0.1", self.port), SECONDS) as connection:
            connection.sendall(" ".join(map(str, words)).encode() + b"\r\n")
            with connection.makefile("rb") as replies:
                return _reply(replies)


def _reply(replies):
    line = replies.readline().decode().rstrip()
    kind, rest = line[:1], line[1:]
    if kind == "*":
        return [_reply(replies) for _ in range(int(rest))]
    if kind == "$" and rest != "-1":
        return replies.read(int(rest) + 2)[:-2].decode(errors="replace")
    return int(rest) if kind == ":" else rest


class Process:
    """`python ARGUMENTS...` on a cluster. Leaving its `with` block kills it."""

    def __init__(self, url, *arguments, cwd=None):
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed on leaving the block)
        environment = {**os.environ, "DATSC_CLUSTER": url}
        self._process = self._spawn([*map(str, arguments)], self._errors, environment, cwd)
        self.pid = self._process.pid
        self._lines = queue.Queue()
        self._reader = threading.Thread(target=self._read)
        self._reader.start()

    def _spawn(self, arguments, errors, environment, cwd):
        pipe, command = subprocess.PIPE, [sys.executable, "-u", *arguments]
        return subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=errors, env=environment, cwd=cwd, text=True
        )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.kill()
        self._reader.join()
        for stream in (self._process.stdin, self._process.stdout, self._errors):
            stream.close()

    def _read(self):
        for line in self._process.stdout:
            self._lines.put(line.rstrip("\n"))
        self._lines.put(None)

    def line(self):
        """The next line of its output."""
        line = self._lines.get(timeout=SECONDS)
        assert line is not None, f"it has ended with {self.finish()}"
        return line

    def expect(self, wanted):
        line = self.line()
        assert line == wanted, f"it printed {line!r}, not {wanted!r}\n{self.errors}"
        return self

    def proceed(self):
        """Gives it a line of input."""
        self._process.stdin.write("\n")
        self._process.stdin.flush()

    @property
    def errors(self):
        return os.pread(self._errors.fileno(), 1 << 20, 0).decode()

    @property
    def running(self):
        return self._process.poll() is None

    def signal(self, number):
        self._process.send_signal(number)

    def kill(self):
        self.signal(signal.SIGKILL)
        self._process.wait(SECONDS)

    def finish(self):
        """Waits for its end. Gives the exit code, the lines not yet read, and its errors."""
        status = self._process.wait(SECONDS)
        self._reader.join()
        lines = [self._lines.get() for _ in range(self._lines.qsize())]
        return status, [line for line in lines if line is not None], self.errors

    def stop(self):
        self.signal(signal.SIGTERM)
        return self.finish()
