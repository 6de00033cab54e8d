"""`make bench-cluster`: the figures of docs/deployment.md. Exits 1 if one misses its target."""

import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import trio

from support.valkey import NO_SERVER, Process, Server, server_program

SOURCE = Path(__file__).parents[2] / "atssrc/bench/cluster.dats"
RUNS = 3
ROUND_TRIPS = 5000
MESSAGES = 500_000
CHANNELS = 2000
JOBS = 16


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


def connections_with_open_channels(server, module):
    """Of the client and of the worker, whichever has more."""
    with Process(server.url, module, "channels", CHANNELS) as client:
        client.expect("start").expect("open")
        assert len(server.command("KEYS", "*:pipe:*")) == 2 * CHANNELS
        lines = server.command("CLIENT", "LIST").splitlines()
        total, mine = len(lines) - 1, sum(f".{client.pid}." in line for line in lines)
        client.proceed()
        assert client.finish() == (0, ["end"], "")
    return max(mine, total - mine)


def measure(server, module, processes):
    """Yields each figure as a line, with whether it meets its target."""

    def timed(task, count):
        return median(seconds(server, module, task, count) for _ in range(RUNS))

    processes.enter_context(Process(server.url, module)).expect("ready")
    port = int(processes.enter_context(Process("", __file__, "echo")).line())
    pairs = [
        (trio.run(echo_seconds, port), seconds(server, module, "round-trips", ROUND_TRIPS))
        for _ in range(RUNS)
    ]
    bare, ours = (median(times) / ROUND_TRIPS * 1e6 for times in zip(*pairs, strict=True))
    figure = f"{ours:.0f} us, {ours / bare:.1f} times a trio TCP echo of {bare:.0f} us"
    yield f"round trip: {figure} (at most 10)", ours <= 10 * bare

    rate = MESSAGES / timed("stream", MESSAGES)
    yield f"one channel: {rate:,.0f} messages a second (at least 50,000)", rate >= 50_000

    most = connections_with_open_channels(server, module)
    yield f"{CHANNELS:,} open channels: {most} connection(s) a process (at most 4)", most <= 4

    one = timed("jobs", JOBS)
    processes.enter_context(Process(server.url, module)).expect("ready")
    two = timed("jobs", JOBS)
    figure = f"{one / two:.2f} times as fast as one, {two:.2f} s against {one:.2f} s"
    yield f"two workers: {figure} (at least 1.6)", one >= 1.6 * two


def main():
    if not server_program():
        sys.exit(NO_SERVER)
    missed = False
    with tempfile.TemporaryDirectory() as folder, Server() as server, ExitStack() as processes:
        module = Path(folder, "load.py")
        subprocess.run([sys.executable, "-m", "datsc", "build", SOURCE, "-o", module], check=True)
        for line, met in measure(server, module, processes):
            print("ok    " if met else "MISSED", line, flush=True)
            missed |= not met
    sys.exit(int(missed))


if __name__ == "__main__":
    trio.run(echo_server) if sys.argv[1:] == ["echo"] else main()
