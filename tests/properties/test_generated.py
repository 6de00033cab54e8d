"""Generated programs and their mutants, against the paper's semantics.

DATSC_EXAMPLES sets the number of programs, and DATSC_EXAMPLE_SEED chooses other ones.
"""

import os
from collections import Counter
from itertools import count

from hypothesis import HealthCheck, given, note, seed, settings

from properties.generator import programs
from properties.mutations import choices, mutate, plain
from properties.oracles import assert_failures_end, assert_runs_as_evaluated, judge_mutant

EXAMPLES = int(os.environ.get("DATSC_EXAMPLES", "40"))
SEED = int(os.environ.get("DATSC_EXAMPLE_SEED", "0"))


def examples(size):
    return settings(
        max_examples=size, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )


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

    # In batches, because Hypothesis slows down as it remembers more examples.
    for batch in count():
        missing = EXAMPLES - min(len(lengths), len(verdicts))
        if missing <= 0:
            break
        size = min(missing + 10, 500)
        seed(f"{SEED}/{batch}")(examples(size)(given(programs(), choices)(holds)))()
        print(f"{len(lengths)} distinct programs, {len(verdicts)} distinct mutants", flush=True)
    tally = Counter(verdicts.values())
    print(f"{sum(lengths.values())} lines; mutants by verdict: {dict(tally.most_common())}")
    # Mutants that do not even parse would test nothing.
    assert tally["linear"] + tally["protocol"] + tally["index"] > len(verdicts) / 2


def test_failures_at_random_points_never_hang():
    codes = Counter()

    @seed(SEED)
    @examples(max(20, EXAMPLES // 10))
    @given(programs(failures=True))
    def holds(marked):
        note(plain(marked))
        codes.update(assert_failures_end(plain(marked)))

    holds()
    print(f"\nexit codes of programs that may fail: {dict(codes)}")
    assert set(codes) == {0, 1}
