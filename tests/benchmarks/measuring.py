"""The time and the memory of whole processes."""

import os
import subprocess
import tempfile
import threading
import time
from statistics import median
from typing import NamedTuple

# A run as long as this has evened out its own noise, and is not repeated.
LONG_SECONDS = 5


class Cost(NamedTuple):
    seconds: float
    bytes: float
    output: str


class TooSlow(Exception):
    pass


def measure(command, timeout=120):
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen([*map(str, command)], stdout=output, stderr=subprocess.STDOUT)
        alarm = threading.Timer(timeout, process.kill)
        alarm.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            alarm.cancel()
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read()
    if seconds >= timeout:
        raise TooSlow(f"had not finished after {timeout} s")
    if process.returncode:
        raise SystemExit(f"{command} exited with {process.returncode}:\n{text[:2000]}")
    unit = 1 if os.uname().sysname == "Darwin" else 1024
    return Cost(seconds, usage.ru_maxrss * unit, text)


def compare(*commands, runs):
    """The median cost of each. They take turns, so that a busy spell hurts them alike."""
    samples = [[] for _ in commands]
    for _ in range(runs):
        for command, costs in zip(commands, samples, strict=True):
            if not costs or costs[0].seconds < LONG_SECONDS:
                costs.append(measure(command))
    return [
        Cost(median(c.seconds for c in costs), median(c.bytes for c in costs), costs[0].output)
        for costs in samples
    ]
