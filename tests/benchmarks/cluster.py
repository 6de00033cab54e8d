"""`make bench-cluster`: prints the table of docs/deployment.md. Exits 1 if a target is missed."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from statistics import median
from typing import NamedTuple

import trio

from support.valkey import NO_SERVER, Process, Server, eventually, server_program

SOURCE = Path(__file__).parents[2] / "atssrc/bench/cluster.dats"
RUNS = 3
ROUND_TRIPS = 5000
MESSAGES = 500_000
CHANNELS = 2000
JOBS = 16
IDLE_SECONDS = 5


class Row(NamedTuple):
    what: str
    figure: str
    target: str = ""
    met: bool = True


async def echo_server():
    async def echo(stream):
        async for data in stream:
            await stream.send_all(data)

    listeners = await trio.open_tcp_listeners(0, host="127.0.0.1")
    print(listeners[0].socket.getsockname()[1])
    await trio.serve_listeners(echo, listeners)


async def echo_seconds(port):
    async with await trio.open_tcp_stream("127.0.0.1", port) as stream:
        start = time.perf_counter()
        for _ in range(ROUND_TRIPS):
            await stream.send_all(b"x")
            await stream.receive_some()
        return time.perf_counter() - start


def seconds(server, module, task, count):
    with Process(server.url, module, task, count) as client:
        client.expect("start")
        start = time.perf_counter()
        client.expect("end")
        elapsed = time.perf_counter() - start
        assert client.finish() == (0, [], "")
    return elapsed


def timed(server, module, task, count):
    return median(seconds(server, module, task, count) for _ in range(RUNS))


def info(server, *fields):
    """The sum of some of the server's counters."""
    found = dict(line.split(":", 1) for line in server.command("INFO").splitlines() if ":" in line)
    return sum(float(found[field]) for field in fields)


def server_seconds(server):
    return info(server, "used_cpu_sys", "used_cpu_user")


def round_trips(server, module):
    with Process("", __file__, "echo") as echo:
        port, spent = int(echo.line()), server_seconds(server)
        pairs = [
            (trio.run(echo_seconds, port), seconds(server, module, "round-trips", ROUND_TRIPS))
            for _ in range(RUNS)
        ]
    spent = (server_seconds(server) - spent) / (RUNS * ROUND_TRIPS)
    bare, ours = (median(times) / ROUND_TRIPS * 1e6 for times in zip(*pairs, strict=True))
    figure = f"{ours / bare:.1f} times: {ours:.0f} µs against {bare:.0f} µs"
    yield Row("A round trip, against a trio TCP echo", figure, "10 times", ours <= 10 * bare)
    yield Row("The server's CPU time for a round trip", f"{spent * 1e6:.0f} µs")


def stream(server, module):
    spent = server_seconds(server)
    rate = MESSAGES / timed(server, module, "stream", MESSAGES)
    spent = (server_seconds(server) - spent) / (RUNS * MESSAGES)
    yield Row("Messages a second on one channel", f"{rate:,.0f}", "50,000", rate >= 50_000)
    yield Row("The server's CPU time for each of them", f"{spent * 1e6:.2f} µs")


def open_channels(server, module):
    memory = info(server, "used_memory")
    with Process(server.url, module, "channels", CHANNELS) as client:
        client.expect("start").expect("open")
        assert len(server.command("KEYS", "*:pipe:*")) == 2 * CHANNELS
        memory = (info(server, "used_memory") - memory) / CHANNELS
        lines = server.command("CLIENT", "LIST").splitlines()
        total, mine = len(lines) - 1, sum(f".{client.pid}." in line for line in lines)
        spent = server_seconds(server)
        time.sleep(IDLE_SECONDS)
        share = (server_seconds(server) - spent) / IDLE_SECONDS
        client.proceed()
        assert client.finish() == (0, ["end"], "")
    most = max(mine, total - mine)
    yield Row(
        f"Connections of a process with {CHANNELS:,} open channels", str(most), "4", most <= 4
    )
    yield Row("The server's CPU while those channels are idle", f"{share:.0%} of a core")
    yield Row("The server's memory for each of them", f"{memory / 1000:.1f} kB")


def two_workers(server, module):
    one = timed(server, module, "jobs", JOBS)
    with Process(server.url, module) as second:
        second.expect("ready")
        two = timed(server, module, "jobs", JOBS)
    figure = f"{one / two:.2f} times as fast: {two:.2f} s against {one:.2f} s"
    yield Row("CPU-bound jobs on two workers, against one", figure, "1.6 times", one >= 1.6 * two)


def seconds_to_fail(module, victim, number):
    """From a signal in mid-session to the client's error, with the default options."""
    with Server() as server, Process(server.url, module) as worker:
        worker.expect("ready")
        with Process(server.url, module, "channels", 1) as client:
            client.expect("start").expect("open")
            os.kill({"worker": worker, "server": server.process}[victim].pid, number)
            start = time.perf_counter()
            client.proceed()
            eventually(lambda: "the session failed" in client.errors, "the failure")
            return time.perf_counter() - start


def failures(module):
    cases = product(("worker", "server"), (signal.SIGKILL, signal.SIGSTOP))
    with ThreadPoolExecutor(4) as pool:
        longest = max(pool.map(lambda case: seconds_to_fail(module, *case), cases))
    what = "Longest wait for `SessionFailed`: a killed or frozen worker or server"
    yield Row(what, f"{longest:.1f} s", "10 s", longest <= 10)


def measure(module):
    yield Row("The machine's load average beforehand", f"{os.getloadavg()[0]:.1f}")
    with Server() as server, Process(server.url, module) as worker:
        worker.expect("ready")
        for part in (round_trips, stream, open_channels, two_workers):
            yield from part(server, module)
    yield from failures(module)


def main():
    if not server_program():
        sys.exit(NO_SERVER)
    missed = False
    print("| Figure | Measured | Target |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "load.py")
        subprocess.run([sys.executable, "-m", "datsc", "build", SOURCE, "-o", module], check=True)
        for what, figure, target, met in measure(module):
            print(f"| {what} | {figure} | {target}{'' if met else ', MISSED'} |", flush=True)
            missed |= not met
    sys.exit(int(missed))


if __name__ == "__main__":
    trio.run(echo_server) if sys.argv[1:] == ["echo"] else main()
