"""The properties can fail: each fault planted in the checker or the runtime is caught."""

import random

import pytest

from datsc import pipeline
from datsc.check.linear import places, variables
from datsc.check.types import obligations, subtyping
from datsrt import channels, unwinding
from properties.generator import generate
from properties.mutations import mutate, plain
from properties.oracles import (
    Unsound,
    Unverified,
    assert_failures_end,
    assert_runs_as_evaluated,
    judge_mutant,
)

TRIES = 60


def nothing(*_, **__):
    return []


def generated(failures=False):
    for seed in range(TRIES):
        choices = random.Random(seed)
        yield generate(choices.randrange, failures=failures), choices


def plant_leaks(patch):
    patch.setattr(variables, "check_consumed", nothing)


def plant_copies(patch):
    patch.setattr(variables, "check_consumed", nothing)
    patch.setattr(places, "move", nothing)


def plant_unproved_indices(patch):
    patch.setattr(obligations, "_decide", nothing)


def plant_equal_sessions(patch):
    structure = subtyping.Relation._structure

    def lenient(self, actual, expected, *, exact):
        try:
            structure(self, actual, expected, exact=exact)
        except subtyping.Mismatch:
            subtyping.poison_unknowns(actual, expected)

    patch.setattr(subtyping.Relation, "_structure", lenient)


@pytest.mark.parametrize(
    ("plant", "kind"),
    [
        (plant_leaks, "drop"),
        (plant_copies, "repeat"),
        (plant_unproved_indices, "shift"),
        (plant_equal_sessions, "swap"),
    ],
)
def test_a_fault_in_the_checker_lets_a_bad_mutant_through(plant, kind):
    for marked, choices in generated():
        if mutation := mutate(marked, choices, [kind]):
            with pytest.MonkeyPatch.context() as patch:
                plant(patch)
                patch.setattr(pipeline, "verify", nothing)
                try:
                    judge_mutant(mutation[1])
                except Unsound:
                    break
    else:
        pytest.fail("no mutant showed the fault")
    assert judge_mutant(mutation[1]) != "clean"


@pytest.mark.parametrize(
    ("plant", "kind"),
    [
        (plant_leaks, "drop"),
        (plant_copies, "repeat"),
        (plant_equal_sessions, "drop"),
        (plant_equal_sessions, "swap"),
    ],
)
def test_verify_refuses_each_bad_mutant_that_a_faulty_checker_accepts(plant, kind, monkeypatch):
    plant(monkeypatch)
    caught = 0
    for marked, choices in generated():
        if mutation := mutate(marked, choices, [kind]):
            try:
                judge_mutant(mutation[1])
            except Unverified:
                caught += 1
        if caught == 3:
            return
    pytest.fail("too few mutants showed the fault")


def test_a_link_that_loses_buffered_messages_is_caught(monkeypatch):
    link = channels.link

    def forgetful(one, other):
        one.buffer.clear()
        other.buffer.clear()
        link(one, other)

    monkeypatch.setattr(channels, "link", forgetful)
    with pytest.raises(AssertionError, match="deadlock"):
        for marked, _ in generated():
            if "chanposneg_link" in marked:
                assert_runs_as_evaluated(plain(marked))


def test_a_failure_that_cancels_nothing_is_caught(monkeypatch):
    monkeypatch.setattr(unwinding, "cancel", nothing)
    with pytest.raises(AssertionError, match="deadlock"):
        for marked, _ in generated(failures=True):
            assert_failures_end(plain(marked))
