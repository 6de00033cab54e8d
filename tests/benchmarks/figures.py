"""The comparisons themselves. Each section gives its rows as it measures them."""

import math
import shutil
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks import long_programs, lsp_latency
from benchmarks.measuring import TooSlow, compare, measure
from benchmarks.page import TIMES
from benchmarks.rows import DATSC, PYTHON, Row, built
from benchmarks.servers import servers
from support import EXAMPLES

HERE = Path(__file__).parent
PATSOPT = ("patsopt", "-tc", "-d")
PATSOPT_SECONDS = 20
LINES = 10_000


class Program(NamedTuple):
    name: str
    size: int
    work: str
    target: float | None = None


CONCURRENT = (
    Program("pingpong", 300_000, "{:,} round trips", 6.5),
    Program("stream", 1_000_000, "{:,} labelled messages", 3.2),
    Program("stages", 500_000, "{:,} items through a map and a filter of `sspush`", 2.2),
    Program("spawn", 65_536, "a tree of threads with {:,} leaves", 3.2),
    Program("primes", 1000, "a pipeline of {:,} threads", 10),
    Program("relay", 100_000, "a chain of {:,} links", 12),
)
SEQUENTIAL = (
    Program("queens", 11, "backtracking over a list, {} queens", 0.9),
    Program("tree", 100_000, "a persistent heap of {:,} items", 0.9),
    Program("collatz", 100_000, "integer loops from {:,} starts", 0.85),
    Program("hooks", 8000, "templates and hooks, {:,} rounds"),
    Program("records", 4_000_000, "records and doubles, {:,} steps"),
    Program("evaluator", 2000, "pattern matching, {:,} formulas"),
    Program("arrays", 4_000_000, "a sieve of {:,} items, with proved subscripts"),
)
EVERYDAY = (
    Program("tables", 3_000_000, "{:,} updates of a `hashtbl` of integers, against a `dict`", 0.3),
    Program("words", 3_000_000, "{:,} updates of a `hashtbl` of strings, against a `dict`", 0.3),
    Program("sorting", 150, "{} pairs of sorts of 10,000 numbers, against `sorted`", 0.4),
    Program("lazy", 4_000_000, "a `stream` pipeline of {:,} items, against generators", 0.3),
    Program("lazy_linear", 4_000_000, "the same with a `stream_vt` of {:,} items", 0.3),
    Program("closures", 6000, "map, filter and fold, {:,} rounds, against comprehensions", 0.5),
    Program("letters", 1200, "{:,} folds over a string, against a `for` loop", 0.75),
    Program("matrix", 200, "squaring a matrix of {} rows in an `arrszref`, against a list", 0.8),
    Program("grid", 220, "squaring a `matrix0` of {} rows, against a list of lists", 0.8),
)


def run_time(programs, baseline, runs, beside=None):
    """`beside` is a second baseline, on trio, which sets no target."""
    for name, size, work, target in programs:
        baselines = [[PYTHON, script, name, size] for script in (baseline, beside) if script]
        ours, theirs, *others = compare([*built(name), size], *baselines, runs=runs)
        for cost in (theirs, *others):
            if ours.output != cost.output:
                raise SystemExit(f"{name} printed {ours.output!r}, its baseline {cost.output!r}")
        detail = f"{work.format(size)}: {_against(ours, theirs)}"
        for cost in others:
            detail += f" | {cost.seconds / ours.seconds:.0f}{TIMES}"
        yield Row(name, detail, theirs.seconds / ours.seconds, TIMES, least=target)


def concurrent(runs):
    return run_time(CONCURRENT, HERE / "with_asyncio.py", runs, HERE / "with_trio.py")


def sequential(runs):
    return run_time(SEQUENTIAL, HERE / "plain.py", runs)


def everyday(runs):
    return run_time(EVERYDAY, HERE / "plain.py", runs)


def scale(runs):
    def tenfold(name, size):
        return compare([*built(name), size], [*built(name), 10 * size], runs=runs)

    few, many = tenfold("idle", 100_000)
    each = (many.bytes - few.bytes) / 900_000
    detail = f"1,000,000 live threads take {_megabytes(many)}, and 100,000 take {_megabytes(few)}"
    yield Row("Memory of an idle thread with its channel", detail, each / 1000, " kB", most=1.2)
    yield _growth("Time for ten times the threads", "1,000,000", many, few, most=12)
    few, many = tenfold("relay", 100_000)
    yield _growth("Time for ten times the links", "1,000,000", many, few, most=12)
    few, many = tenfold("stream", 500_000)
    detail = f"5,000,000: {_megabytes(many)} against {_megabytes(few)}"
    yield Row("Memory for ten times the messages", detail, many.bytes / few.bytes, TIMES, most=1.05)
    one, two = compare([*built("cores"), 32, 1], [*built("cores"), 32, 2], runs=runs)
    if one.output != two.output:
        raise SystemExit(f"one worker printed {one.output!r}, and two {two.output!r}")
    detail = f"16 jobs that only compute: {_against(two, one)}"
    yield Row("Speed of a pool of two, over one", detail, one.seconds / two.seconds, TIMES, 1.6)
    yield ring(runs)


def ring(runs, messages=3_000_000):
    """Each receiver waits for each message. The time of a run with none is taken off."""
    commands = [[*built("ring"), size, roles] for roles in (3, 2) for size in (messages, 0)]
    three, idle_three, two, idle_two = (cost.seconds for cost in compare(*commands, runs=runs))
    roles, binary = three - idle_three, two - idle_two
    name = "A message round a ring of three roles, over one on a binary channel"
    detail = f"{messages:,}: {roles:.2f} s against {binary:.2f} s"
    return Row(name, detail, roles / binary, TIMES, most=1.3)


def compile_time(runs):
    queue = EXAMPLES / "queue.dats"
    Path("one_line.dats").write_text(long_programs.ONE_LINE)
    name = "`check` of the queue, over `patsopt` on one line"
    yield _over_patsopt(name, queue, "one_line.dats", 3 * runs, most=1)[0]

    measure([*DATSC, "build", queue, "-o", "queue_built.py"])
    measure([*DATSC, "run", queue])
    cached, module = compare([*DATSC, "run", queue], [PYTHON, "queue_built.py"], runs=3 * runs)
    name, extra = "`run` of the unchanged queue, less its module", cached.seconds - module.seconds
    yield Row(name, _against(cached, module), extra, " s", most=0.1)

    for shape, write in (
        ("many functions", long_programs.many_functions),
        ("one function", long_programs.one_function),
    ):
        Path("long.dats").write_text(write(LINES))
        Path("short.dats").write_text(write(LINES // 4))
        name = f"`check` of {LINES:,} lines in {shape}, over `patsopt`"
        try:
            row, long = _over_patsopt(name, "long.dats", "long.dats", runs, most=4)
        except TooSlow as error:
            yield Row(name, str(error), math.inf, TIMES, most=4)
            continue
        (short,) = compare([*DATSC, "check", "short.dats"], runs=runs)
        yield row
        yield _growth("Its time over that of a quarter of the lines", "", long, short, most=4.8)
        yield Row("Its memory", "", long.bytes / 1e6, " MB", most=500)

    Path("sessions.dats").write_text(long_programs.sessions(LINES))
    Path("long.dats").write_text(long_programs.many_functions(LINES))
    name = f"`check` of {LINES:,} lines of sessions, over `patsopt` on the many functions"
    yield _over_patsopt(name, "sessions.dats", "long.dats", runs, most=4)[0]

    for shape, write, old, wrong in (
        ("many functions", long_programs.many_functions, "k - 1", "k - 10"),
        ("sessions", long_programs.sessions, "drain(q, 3)", "drain(q, 30)"),
    ):
        times = lsp_latency.diagnostics_seconds(write(lsp_latency.LINES), old, wrong)
        name = f"From an edit to its diagnostics, in {lsp_latency.LINES:,} lines of {shape}"
        detail = f"the median of {len(times)} edits; the slowest took {max(times):.2f} s"
        yield Row(name, detail, median(times), " s", most=0.3)


def _over_patsopt(name, ours, theirs, runs, most):
    check, reason = [*DATSC, "check", ours], "`patsopt` is not installed"
    if shutil.which(PATSOPT[0]):
        try:
            measure([*PATSOPT, theirs], timeout=PATSOPT_SECONDS)
        except TooSlow as error:
            reason = f"`patsopt` {error}"
        else:
            cost, other = compare(check, [*PATSOPT, theirs], runs=runs)
            ratio = cost.seconds / other.seconds
            return Row(name, _against(cost, other), ratio, TIMES, most=most), cost
    (cost,) = compare(check, runs=runs)
    return Row(name, f"{cost.seconds:.2f} s; {reason}", None, TIMES, most=most), cost


def _growth(name, size, large, small, most):
    detail = f"{size}: " * bool(size) + _against(large, small)
    return Row(name, detail, large.seconds / small.seconds, TIMES, most=most)


def _against(one, other):
    return f"{one.seconds:.2f} s against {other.seconds:.2f} s"


def _megabytes(cost):
    return f"{cost.bytes / 1e6:.0f} MB"


SECTIONS = {
    "concurrent": concurrent,
    "sequential": sequential,
    "everyday": everyday,
    "scale": scale,
    "servers": servers,
    "compile": compile_time,
}
