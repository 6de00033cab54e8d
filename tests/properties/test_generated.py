"""Generated programs and their mutants, against the paper's semantics.

DATSC_EXAMPLES sets the number of programs, and DATSC_EXAMPLE_SEED chooses other ones.
"""

import os
from collections import Counter
from contextlib import suppress
from itertools import count

from hypothesis import HealthCheck, given, note, seed, settings

from properties.generator import programs
from properties.mutations import choices, mutate, plain
from properties.oracles import (
    TooManyStates,
    assert_failures_end,
    assert_runs_as_evaluated,
    judge_mutant,
)

EXAMPLES = int(os.environ.get("DATSC_EXAMPLES", "12"))
SEED = int(os.environ.get("DATSC_EXAMPLE_SEED", "0"))


def until(goal, done, holds, *strategies):
    """In batches, because Hypothesis slows down as it remembers more examples."""
    for batch in count():
        if done() >= goal:
            return
        options = settings(
            max_examples=min(goal - done() + 10, 500),
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        )
        seed(f"{SEED}/{batch}")(options(given(*strategies)(holds)))()
        print(f"{done()} of {goal}", flush=True)


def test_programs_run_as_evaluated_and_mutants_are_refused_or_clean():
    lengths, verdicts = {}, {}

    def holds(marked, random):
        text = plain(marked)
        if hash(text) not in lengths:  # Hypothesis often varies only the mutation
            note(text)
            assert_runs_as_evaluated(text)
            lengths[hash(text)] = text.count("\n")
        kind, mutant = mutate(marked, random)
        note(f"// the mutant ({kind})\n{mutant}")
        verdicts[hash(mutant)] = judge_mutant(mutant)

    until(EXAMPLES, lambda: min(len(lengths), len(verdicts)), holds, programs(), choices)
    tally = Counter(verdicts.values())
    print(f"{len(lengths)} distinct programs, of {sum(lengths.values())} lines in all")
    print(f"{len(verdicts)} distinct mutants, by verdict: {dict(tally.most_common())}")
    # Mutants that do not even parse would test nothing.
    assert tally["linear"] + tally["protocol"] + tally["index"] > len(verdicts) / 2


def test_failures_at_random_points_never_hang():
    codes = {}

    def holds(marked):
        text = plain(marked)
        note(text)
        with suppress(TooManyStates):
            codes[hash(text)] = assert_failures_end(text)

    until(max(10, EXAMPLES // 4), lambda: len(codes), holds, programs(failures=True))
    failing = sum(1 in allowed for allowed in codes.values())
    print(f"{len(codes)} distinct programs with failures, of which {failing} can exit with 1")
    assert 0 < failing < len(codes)
