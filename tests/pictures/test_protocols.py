"""`datsc diagram`"""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import EXAMPLES
from support.command import datsc

PROTOCOLS = Path(__file__).with_name("protocols.dats")
PAPER_STYLE = """
abstype jobs(int)
datatype chanpos_jobs(int, type) =
  | {m: nat} chanpos_jobs_take(m + 1, snd(int) :: jobs(m)) of ()
  | chanpos_jobs_quit(0, nil) of ()
extern fun chanpos_jobs {n: nat} (!chpos(jobs(n)) >> chpos(ss)): #[ss: type] chanpos_jobs(n, ss)
extern fun channeg_jobs_quit (!chneg(jobs(0)) >> chneg(nil)): void
abstype tap
extern fun chanpos_tap_drip (!chpos(tap) >> chpos(snd(int) :: tap)): void
"""


def edges(name, file=PROTOCOLS):
    """The DOT output's edges as `source -> target: label`, a state going by its first line."""
    status, text, errors = datsc("diagram", "--format", "dot", file, name)
    assert (status, errors) == (0, "")
    titles = dict(re.findall(r'(?m)^ +(\w+) \[label="([^"\\]+)', text))
    return [
        f"{titles.get(a, a.strip('0123456789'))} -> {titles.get(b, b.strip('0123456789'))}: "
        + "; ".join(line.strip() for line in label.split("\\n"))
        for a, b, label in re.findall(r'(\w+) -> (\w+) \[label="(.*)"\]', text)
    ]


def test_a_plain_session_is_a_chain():
    assert edges("adder") == [
        "start -> s: ",
        "s -> s: client sends int",
        "s -> s: client sends int",
        "s -> done: server sends chneg(snd(int) :: nil)",
    ]


def test_mutual_protocols_have_guards_and_updates_in_the_names_of_the_state():
    assert edges("short_game") == [
        "start -> turn(n): n ← 1",
        "turn(n) -> s: ask; [n > 0]",
        "s -> turn(n): client sends int; n ← n - 1",
        "turn(n) -> s: grant; [n >= 0, bonus > 0, bonus < n]",
        "s -> turn(n): server sends int(bonus); n ← n + bonus",
        "turn(n) -> lobby: over; [n == 0]",
        "lobby -> s: play",
        "s -> turn(n): client sends string; n ← 3",
        "lobby -> done: leave",
    ]


def test_the_papers_style(tmp_path):
    file = tmp_path / "jobs.dats"
    file.write_text(PAPER_STYLE)
    assert edges("jobs", file)[1:] == [
        "jobs(i) -> s: take; [i == m + 1, m >= 0]",
        "s -> jobs(i): server sends int; i ← m",
        "jobs(i) -> done: quit; [i == 0]",
    ]
    assert edges("tap", file)[1:] == ["tap -> s: drip", "s -> tap: server sends int"]


def test_an_index_of_a_datasort():
    assert "gate(i) -> gate(i): push; [i == shut]; i ← open" in edges("gate")


def test_combinators_are_spelled_out():
    assert [edge.rpartition(": ")[2] for edge in edges("shop")[1:]] == [
        *("more", "done", "left", "client sends string"),
        *("right", "client sends int", "server sends bool"),
    ]
    assert "s -> ssrepeat(P, k): P" in edges("ssrepeat")


def test_a_protocol_with_ever_new_types_has_a_finite_picture():
    assert edges("int_stack")[-2].endswith("rest ← snd(a) :: stack(a, rest)")


def test_mermaid_is_the_default_and_says_who_chooses():
    text = datsc("diagram", PROTOCOLS, "lobby").stdout
    assert text.startswith('stateDiagram-v2\n    state "lobby<br>client chooses" as s0\n')
    assert '"turn(n)<br>server chooses"' in text


@pytest.mark.parametrize("rest", ["nil", "snd(int) :: rcv(string) :: wide"])
def test_a_picture_is_cut_to_what_mermaid_reads(write, rest):
    labels = "".join(f"| {'long' * 100}{number} of {rest}\n" for number in range(150))
    write("p.dats", f"datasession wide by chneg = {labels}")
    status, text, _ = datsc("diagram", "p.dats", "wide")
    assert status == 0
    assert 49_000 < len(text) <= 50_000
    assert "s0 --> cut\n" in text
    assert set(re.findall(r"--> (\w+)", text)) == set(re.findall(r'" as (\w+)', text))
    assert "long149" in datsc("diagram", "--format", "dot", "p.dats", "wide").stdout


@pytest.mark.parametrize("name", ["number", "missing"])
def test_a_wrong_name_is_answered_with_the_right_ones(name):
    status, text, errors = datsc("diagram", PROTOCOLS, name)
    assert (status, text) == (2, "")
    assert "its protocols are adder, lobby, turn, short_game," in errors


def test_a_faulty_program_has_no_picture(tmp_path):
    (tmp_path / "p.dats").write_text("typedef p = snd(nothing) :: nil")
    status, text, errors = datsc("diagram", tmp_path / "p.dats", "p")
    assert (status, text, "error[name-" in errors) == (1, "", True)


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_reads_the_output():
    text = datsc("diagram", "--format", "dot", PROTOCOLS, "lobby").stdout
    drawn = subprocess.run(["dot", "-Tsvg"], input=text.encode(), capture_output=True, check=True)
    assert "n ← n + bonus" in drawn.stdout.decode()
    assert b"Error" not in drawn.stderr


GAME = EXAMPLES / "higher_lower.dats"


def test_a_role_is_a_machine_of_its_own_messages():
    assert edges("round_judge", GAME)[1:] == [
        "round_judge(n) -> round_judge_higher_or_other(n, x): from player: guess(int(x))",
        "round_judge_higher_or_other(n, x) -> round_judge(n): to player: higher(); [n > x]",
        "round_judge_higher_or_other(n, x) -> round_judge(n): to player: lower(); [n < x]",
        "round_judge_higher_or_other(n, x) -> done: to player: right(); [n == x]",
    ]


def test_for_graphviz_a_whole_conversation_is_a_machine_too():
    assert edges("game", GAME)[1] == "game -> round(n): host → judge: hide(int(n))"


def test_a_long_conversation_is_cut_with_its_boxes_closed(write):
    branches = [f"a -> b: {'long' * 20}{number}() :: nil" for number in range(400)]
    write("a.dats", f"datasession big among a, b = ({' | '.join(branches)})")
    status, chart, _ = datsc("diagram", "a.dats", "big")
    assert status == 0 and 45_000 < len(chart) <= 50_000
    assert chart.endswith("too long for Mermaid\nend\nend\n")
