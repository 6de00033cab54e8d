"""`verify` runs in each compilation, raises no false alarm, and catches a fault in any pass."""

from pathlib import Path

import pytest

from datsc import pipeline
from datsc.check.linear import variables
from datsc.core import ir, optimise
from datsc.core.passes import marks, ownership
from datsc.core.traverse import as_block, walk
from datsc.diagnostics.render import render_text
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from support.command import datsc

HERE = Path(__file__).parent
COMMON = (HERE / "common.hats").read_text(encoding="utf-8")
SMALL = f"""{COMMON}
fn both (a: chan, b: chan): void = (use(a); use(b))
implement main0 () = both(make(), make())
"""


def errors(text, **options):
    report, inputs = Report(), pipeline.Inputs([Source(str(HERE / "f.dats"), text)])
    guarded(lambda: pipeline.translate(inputs, report, formatted=False, **options), report, "f")
    return render_text([each for each in report.diagnostics if each.severity == "error"])


@pytest.mark.parametrize("traced", [False, True])
def test_unusual_programs_raise_no_alarm(traced):
    assert errors((HERE / "unusual.dats").read_text(encoding="utf-8"), traced=traced) == ""


def test_a_linear_closure_at_the_top_level_exists_from_its_line_on():
    text = """
        val first = use(make())
        val xs = $ldelay(stream_vt_nil{int}())
        val ys = $ldelay(!xs, ~xs)
        val free_all = llam (): void =<lincloptr1> ~ys
        val last = use(make())
        implement main0 () = ()"""
    assert errors(COMMON + text) == ""


def test_the_top_level_may_keep_linear_data_but_no_end():
    main = "\nimplement main0 () = ()"
    assert errors("val xs = list_vt_cons{int}(1, list_vt_nil())" + main) == ""
    assert "error[linear-" in errors(COMMON + "val c = make()" + main)


@pytest.mark.parametrize("command", ["check", "build", "run"])
def test_a_refusal_stops_the_command(command, write, monkeypatch):
    monkeypatch.setattr(variables, "check_consumed", lambda *_: None)
    path = write("f.dats", COMMON + "implement main0 () = let val c = make() in println!(1) end")
    result = datsc(command, path)
    assert (result.status, result.stdout) == (1, "")
    assert "error[internal-error]: after checking" in result.stderr
    assert "c is left over" in result.stderr
    assert [each.name for each in path.parent.iterdir()] == ["f.dats"]


def test_unsafe_programs_are_not_verified(write, monkeypatch):
    monkeypatch.setattr(pipeline, "verify", None)
    assert datsc("run", "--unsafe", write("f.dats", SMALL)).stdout == "1\n1\n"


def lose_a_send(node):
    if isinstance(node, ir.Primitive) and node.name == "prim#send":
        node.name, node.arguments, node.type = "prim#print", [ir.Constant("")], None


def lose_moves(node):
    if isinstance(node, ir.Get):
        node.moves = False


@pytest.mark.parametrize("damage", [lose_a_send, lose_moves])
@pytest.mark.parametrize("each_pass", ["1", ""])
def test_a_fault_in_any_pass_is_caught(damage, each_pass, monkeypatch):
    monkeypatch.setenv(pipeline.EACH_PASS_VARIABLE, each_pass)
    passes = optimise.PASSES
    assert errors(SMALL) == ""
    for position, sound in enumerate(passes):

        def faulty(program, sound=sound):
            program = sound(program)
            for node in walk(as_block(program)):
                damage(node)
            return program

        monkeypatch.setattr(
            optimise, "PASSES", (*passes[:position], faulty, *passes[position + 1 :])
        )
        blamed = "the pass faulty" if each_pass else "optimising"
        assert f"error[internal-error]: after {blamed}" in errors(SMALL), sound.__name__


@pytest.mark.parametrize(
    ("owner", "name", "fault", "complaint"),
    [
        (ownership._Flow, "_gain", lambda *_: None, "would not cancel"),
        (ownership._Flow, "_read", lambda *_: None, "would cancel"),
        (ownership, "name_owned_operands", lambda program: program, "in no variable"),
        (marks, "needs_scheduler", lambda _: False, "after optimising"),
    ],
)
def test_a_fault_in_ownership_is_caught(owner, name, fault, complaint, monkeypatch):
    monkeypatch.setattr(owner, name, fault)
    assert complaint in errors(SMALL)
