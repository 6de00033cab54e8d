"""A failure at any point of any session program cancels just what the evaluator cancels.

With DATSC_EXAMPLES, as under `make test-long`, only a very long run has points left out.
"""

import os
import random
import re
from contextlib import suppress

import pytest

from datsc.core import ir
from datsc.core.optimise import optimise
from datsc.core.passes import outline, ownership
from datsc.core.traverse import as_block, walk
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from datsc.pipeline import Inputs, analyse
from golden.test_docs import PAGES, SAMPLE
from golden.test_golden import STEMS, Case, case_name
from properties.generator import generate, generate_race, generate_route
from properties.generator.prelude import MODEL_OF_PYTHON, PYTHON, with_prelude
from properties.injection import assert_failures_cancel_as_evaluated
from properties.mutations import plain
from properties.oracles import (
    TooManyStates,
    accepted,
    assert_failures_end,
    assert_runs_as_evaluated,
)
from properties.probes import optimise_as_without_probes, with_few_probes, with_probes

EXAMPLES = int(os.environ.get("DATSC_EXAMPLES", "0"))
PROGRAMS = max(6, EXAMPLES // 50)
SEED = os.environ.get("DATSC_EXAMPLE_SEED", "0")
EFFORT = 20_000_000 if EXAMPLES else 40_000


def has_sessions(text):
    """The evaluator has no directory of named services, and runs no Python."""
    is_beyond_evaluator = re.search(r'service_(publish|lookup)|"py(async)?#', text)
    return re.search(r"chneg|chan(neg|nel)_|race_|chrole", text) and not is_beyond_evaluator


def runs_sessions(case):
    return has_sessions(case.text) and not case.only_checked and "--unsafe" not in case.flags


SAMPLES = {
    f"{page.stem}/{sample['command'].split()[-1]}": sample["source"]
    for page in PAGES
    for sample in SAMPLE.finditer(page.read_text(encoding="utf-8"))
    if re.fullmatch(r"run \S+", sample["command"]) and has_sessions(sample["source"])
}


def modelled(text):
    return accepted(text.replace(PYTHON, MODEL_OF_PYTHON))


def generated(number):
    choices = random.Random(f"{SEED}/{number}")
    return plain(generate(choices.randrange, failures=number % 2 == 1, racing=True))


@pytest.mark.parametrize("source", [s for s in STEMS if runs_sessions(Case(s))], ids=case_name)
def test_golden_case(source, monkeypatch):
    case, report = Case(source), Report()
    monkeypatch.chdir(case.folder)
    inputs = Inputs([Source(source.name, case.text)])
    program = guarded(lambda: analyse(inputs, report), report, source.name)
    arguments = [source.name, *case.arguments]
    assert_failures_cancel_as_evaluated(with_probes(program), EFFORT, arguments, case.stdin)


@pytest.mark.parametrize("name", SAMPLES)
def test_sample_in_the_docs(name):
    assert_failures_cancel_as_evaluated(with_probes(accepted(SAMPLES[name])), EFFORT)


@pytest.mark.parametrize("number", range(PROGRAMS))
def test_generated_program(number):
    text = generated(number)
    print(text)
    probed = with_probes if number % 4 < 2 else with_few_probes
    assert_failures_cancel_as_evaluated(probed(modelled(text)), EFFORT)


@pytest.mark.parametrize("number", range(PROGRAMS * 2))
def test_generated_route(number, monkeypatch):
    """Small programs, so that even the short run fails at most of their probes."""
    choices = random.Random(f"{SEED}/route/{number}")
    text = plain(generate_route(choices.randrange, failures=number % 2 == 1))
    print(text)
    if number % 5 == 0:  # as if the code were nested too deeply for Python
        monkeypatch.setattr(outline, "_MAX_BLOCKS", 2)
    probed = with_probes if number % 3 == 0 else with_few_probes
    assert_failures_cancel_as_evaluated(probed(modelled(text)), EFFORT)


@pytest.mark.parametrize("number", range(PROGRAMS // 2))
def test_generated_race(number):
    choices = random.Random(f"{SEED}/race/{number}")
    text = plain(generate_race(choices.randrange, failures=number % 3 > 0))
    print(text)
    with suppress(TooManyStates):
        (assert_failures_end if number % 3 else assert_runs_as_evaluated)(text)
    assert_failures_cancel_as_evaluated(with_probes(modelled(text)), EFFORT)


def test_code_that_is_moved_out_may_fill_a_cell():
    tries = "try (" * 16 + "e := idle(1)" + ") with ~Oops() => e := idle(2)" * 16
    text = with_prelude(f"""implement main0 () = let
      var e: chneg(nil)
    in ({tries}); stir(e, 3); channeg_close(e) end""")
    assert_failures_cancel_as_evaluated(with_probes(accepted(text)), EFFORT)


def test_code_that_is_moved_out_may_never_return(monkeypatch):
    monkeypatch.setattr(outline, "_MAX_BLOCKS", 1)
    text = with_prelude("""implement main0 () = let
      val c = idle(1)
      val () = if divides(2, 1) then (channeg_close(c); $raise Oops())
    in show("", 2); channeg_close(c) end""")
    assert_failures_cancel_as_evaluated(with_probes(accepted(text)), EFFORT)


@pytest.mark.parametrize(
    ("owner", "name", "faulty"),
    [
        (ownership, "name_owned_operands", lambda program: program),
        (ownership._Flow, "_lose", lambda *_: None),
    ],
    ids=["an operand is missed", "a moved end is cancelled"],
)
def test_a_fault_in_the_cleanup_is_found(owner, name, faulty, monkeypatch):
    text = with_prelude("""implement main0 () = let
      val c = keep(idle(1), mix(1, 2))
    in thread_create(llam () => channeg_close(c)); show("", 3) end""")
    assert_failures_cancel_as_evaluated(with_probes(accepted(text)), EFFORT)
    monkeypatch.setattr(owner, name, faulty)
    monkeypatch.setattr("datsc.pipeline.verify", lambda *_: None)  # which would find it first
    with pytest.raises(AssertionError, match=r"deadlock|but evaluated"):
        assert_failures_cancel_as_evaluated(with_probes(accepted(text)), EFFORT)


@pytest.mark.parametrize("number", range(4))
def test_probes_leave_inlining_as_it_is(number):
    def calls(program):
        nodes = walk(as_block(program))
        return sorted(node.site.span.line for node in nodes if isinstance(node, ir.Call))

    text = generated(number)
    probed = optimise_as_without_probes(with_probes(modelled(text)))
    assert calls(probed) == calls(optimise(modelled(text)))
