"""The figures for races and servers. The programs of atssrc/bench time their own inner parts."""

import resource
import sys
import time
from pathlib import Path
from statistics import median

from benchmarks.ftp import large_file
from benchmarks.measuring import compare, measure
from benchmarks.page import TIMES
from benchmarks.rows import Row, built
from benchmarks.wires import wires
from support.servers import serving

FEW, MANY = 100, 100_000
MEMBERS = 1000
IDLE_SECONDS = 5


def servers(runs):
    def microseconds(*commands):
        rounds = [[float(measure(command).output) for command in commands] for _ in range(runs)]
        return [median(times) / 1000 for times in zip(*rounds, strict=True)]

    def against(one, other):
        return f"{one:.2f} µs against {other:.2f} µs"

    few, many = microseconds(*[[*built("races"), jobs, 200_000] for jobs in (FEW, MANY)])
    name = f"A job and its `race_next`, beside {MANY:,} waiting jobs over {FEW}"
    yield Row(name, against(many, few), many / few, TIMES, most=1.5)

    baseline = [sys.executable, Path(__file__).with_name("turns_asyncio.py")]
    few, many, theirs, theirs_many = microseconds(
        *[[*way, clients, 600_000] for way in (built("turns"), baseline) for clients in (FEW, MANY)]
    )
    name = f"A turn, with {MANY:,} clients in the queue over {FEW}"
    detail = f"{against(many, few)}; for asyncio, {against(theirs_many, theirs)}"
    yield Row(name, detail, many / few, TIMES, most=1.5)
    name = "Speed of a turn, over a task behind queues on uvloop"
    yield Row(name, against(few, theirs), theirs / few, TIMES, least=1)

    few, many = compare([*built("cancelled"), 100_000], [*built("cancelled"), 1_000_000], runs=1)
    detail = f"1,000,000: {many.bytes / 1e6:.0f} MB against {few.bytes / 1e6:.0f} MB"
    name = "Memory for ten times the cancelled jobs"
    yield Row(name, detail, many.bytes / few.bytes, TIMES, most=1.05)
    yield from wires(runs)
    if sys.platform == "linux":
        yield _idle_chat()
        yield large_file()


def _idle_chat():
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 4 * MEMBERS), most))
    with serving("chat") as server:
        members = [server.connect() for _ in range(MEMBERS)]
        members[-1].say("hello")
        assert {member.hear() for member in members} == {f"{MEMBERS}: hello"}
        statistics = Path(f"/proc/{server.process.pid}/schedstat")
        before = int(statistics.read_text().split()[0])
        time.sleep(IDLE_SECONDS)
        busy = (int(statistics.read_text().split()[0]) - before) / 1e9
    name = f"Share of a core for the chat server with {MEMBERS:,} idle members"
    return Row(name, f"{busy:.4f} s in {IDLE_SECONDS} s", 100 * busy / IDLE_SECONDS, "%", most=1)
