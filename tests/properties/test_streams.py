"""Generated streams and servers, whose loops take the quick ways of `datsrt.channels`."""

import random
import re
from collections import Counter
from contextlib import suppress
from types import coroutine

import pytest

from datsrt.channels import End
from properties.generator import generate_stream
from properties.injection import assert_failures_cancel_as_evaluated
from properties.mutations import plain
from properties.oracles import TooManyStates, assert_failures_end, assert_runs_as_evaluated
from properties.probes import with_few_probes
from properties.test_injected_failures import EFFORT, PROGRAMS, SEED, modelled

WAYS = {"run", "answer", "leave"}


def generated(number, seed=SEED):
    choices = random.Random(f"{seed}/stream/{number}")
    return plain(generate_stream(choices.randrange, failures=number % 3 == 2))


def inject(text, effort=EFFORT):
    """More probes would stand between a label and its message."""
    assert_failures_cancel_as_evaluated(with_few_probes(modelled(text)), effort)


def samples():
    return (generated(number, seed="0") for number in range(0, 60, 3))


def count_ways(patch):
    counts = Counter()

    def take_run(end, label, usual=End.take_run):
        run = yield from usual(end, label)
        counts["run"] += not isinstance(run, list)
        return run

    def try_leave(end, usual=End.try_leave):
        counts["leave"] += (leaves := usual(end))
        return leaves

    def asker(end, slot=End.asker):
        counts["answer"] += (buffer := slot.__get__(end)) is not None
        return buffer

    patch.setattr(End, "take_run", coroutine(take_run))
    patch.setattr(End, "try_leave", try_leave)
    patch.setattr(End, "asker", property(asker, End.asker.__set__))
    return counts


@pytest.mark.parametrize("number", range(PROGRAMS))
def test_generated_stream(number):
    text = generated(number)
    print(text)
    with suppress(TooManyStates):
        (assert_failures_end if number % 3 == 2 else assert_runs_as_evaluated)(text)
    inject(text)


@pytest.mark.parametrize("judge", [assert_runs_as_evaluated, inject])
def test_the_quick_ways_are_taken(judge, monkeypatch):
    counts = count_ways(monkeypatch)
    for text in samples():
        judge(text)
        if set(+counts) == WAYS:
            break
    assert set(+counts) == WAYS


def test_a_run_in_the_wrong_order_is_caught(monkeypatch):
    monkeypatch.setattr(End, "_end_run", lambda end, usual=End._end_run: usual(end)[::-1])
    with pytest.raises(AssertionError, match=r"(pos|neg) \d"):
        for text in samples():
            assert_runs_as_evaluated(text)


def test_a_failure_that_forgets_the_rest_of_a_run_is_caught(monkeypatch):
    def forgetful(end, cause, usual=End.abandon):
        end._taken = iter(())
        return usual(end, cause)

    monkeypatch.setattr(End, "abandon", forgetful)
    with pytest.raises(AssertionError, match="deadlock"):
        for text in samples():
            if re.search(r"_item of \w+\(chneg", text):
                inject(text, 4 * EFFORT)
