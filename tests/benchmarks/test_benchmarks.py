"""The benchmarks still compare like with like. Nothing here is timed."""

import pytest

from benchmarks import figures, long_programs, page, wires
from support import ROOT
from support.command import datsc, python

BASELINES = dict.fromkeys(figures.CONCURRENT, ("with_asyncio.py", "with_trio.py")) | dict.fromkeys(
    figures.SEQUENTIAL + figures.EVERYDAY, ("plain.py",)
)


@pytest.mark.parametrize("program", BASELINES, ids=lambda program: program.name)
def test_a_program_prints_what_its_baseline_does(program):
    size = 6 if program.name == "queens" else 40
    (expected,) = {python(figures.HERE / name, program.name, size) for name in BASELINES[program]}
    assert expected.stdout
    assert datsc("run", ROOT / f"atssrc/bench/{program.name}.dats", size) == expected


@pytest.mark.parametrize("name", ["races", "turns"])
def test_a_program_that_times_itself_prints_one_number(name):
    assert float(datsc("run", ROOT / f"atssrc/bench/{name}.dats", 4, 400).stdout) >= 0


def test_the_line_servers_answer_alike():
    ours = [wires.PYTHON, "-m", "datsc", "run", ROOT / "atssrc/bench/commands.dats"]
    replies = [b"+OK\r\n", b"+OK 42\r\n", b"+OK tea\r\n"] * 3 + [b"-ERR\r\n", b"+OK\r\n"]
    assert [wires.converse(server, 10, 2)[1] for server in (ours, wires.BY_HAND)] == [replies] * 2


def test_the_cancelled_jobs_all_stop():
    assert datsc("run", ROOT / "atssrc/bench/cancelled.dats", 40) == (0, "", "")


def test_the_pool_does_every_job():
    output = ", ".join(["55"] * 16) + "\n"
    assert datsc("run", ROOT / "atssrc/bench/cores.dats", 10, 2) == (0, output, "")


@pytest.mark.parametrize("parties", [2, 3])
def test_both_rings_count_each_message(parties):
    assert datsc("run", ROOT / "atssrc/bench/ring.dats", 60, parties) == (0, "60\n", "")


def test_the_idle_threads_all_stop():
    assert datsc("run", ROOT / "atssrc/bench/idle.dats", 40) == (0, "40\n", "")


@pytest.mark.parametrize(
    "shape", [long_programs.many_functions, long_programs.one_function, long_programs.sessions]
)
def test_the_long_programs_are_accepted(shape, write):
    assert datsc("check", write("long.dats", shape(140))) == (0, "", "")


def test_a_figure_below_zero_meets_an_upper_bound():
    assert not figures.Row("x", "y", -0.01, " s", most=0.1).is_missed
    assert figures.Row("x", "y", 0.2, " s", most=0.1).is_missed


def test_recording_replaces_the_figures_and_marks_a_miss():
    text = (ROOT / "docs/performance.md").read_text(encoding="utf-8")
    results = {name: [figures.Row("x", "y", 2, " s", least=3)] for name in figures.SECTIONS}
    recorded = page.with_figures(text, results)
    assert recorded.count("| x | y | 2.00 s | ≥ 3 s, **missed** |") == len(results)
    assert "| pingpong |" not in recorded
    assert page.with_figures(recorded, results) == recorded
