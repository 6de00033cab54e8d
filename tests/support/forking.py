"""A process on a cluster that starts at once, with its imports already done."""

import importlib
import multiprocessing
import os
import runpy
import signal
import sys
import warnings

from support.valkey import Process


class Forked(Process):
    """Runs a Python file, or `-m MODULE`, in a fork of the test process."""

    def _spawn(self, arguments, errors, environment, cwd):
        importlib.import_module("datsrt.cluster.directory")  # which starts no thread yet
        return _Child(arguments, errors, environment, cwd)


class _Child:
    """As much of `subprocess.Popen` as a `Process` needs."""

    def __init__(self, arguments, errors, environment, cwd):
        (its_input, my_output), (my_input, its_output) = os.pipe(), os.pipe()
        streams = its_input, its_output, errors.fileno()
        self._fork = multiprocessing.get_context("fork").Process(
            target=_run, args=(arguments, streams, environment, cwd)
        )
        with warnings.catch_warnings():
            # The other threads only read from pipes, with locks that the child never takes.
            warnings.simplefilter("ignore", DeprecationWarning)
            self._fork.start()
        os.close(its_input)
        os.close(its_output)
        self.pid = self._fork.pid
        self.stdin, self.stdout = os.fdopen(my_output, "w"), os.fdopen(my_input)

    def poll(self):
        return self._fork.exitcode

    def wait(self, seconds):
        self._fork.join(seconds)
        assert self.poll() is not None, f"it has not ended in {seconds} s"
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)


def _run(arguments, streams, environment, cwd):
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
    sys.stdin = os.fdopen(0, closefd=False)
    sys.stdout, sys.stderr = (os.fdopen(number, "w", 1, closefd=False) for number in (1, 2))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.environ.update(environment)
    os.chdir(cwd or ".")
    is_module = arguments[0] == "-m"
    sys.argv = arguments[is_module:]
    (runpy.run_module if is_module else runpy.run_path)(sys.argv[0], run_name="__main__")
