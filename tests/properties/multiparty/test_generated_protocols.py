"""Generated protocols get the reference's verdict, and the accepted ones run as they are written.

DATSC_PROTOCOLS sets the number that are played, and DATSC_EXAMPLE_SEED chooses other ones.
"""

import os
from collections import Counter
from random import Random

from properties.multiparty.oracles import examine
from properties.multiparty.protocols import generate

PROTOCOLS = int(os.environ.get("DATSC_PROTOCOLS", "20"))
SEED = os.environ.get("DATSC_EXAMPLE_SEED", "0")


def tally(numbers, *, plays):
    found = Counter()
    for number in numbers:
        random = Random(f"{SEED}/{number}")
        found.update(examine(generate(random), random, plays=plays))
    print(dict(sorted(found.items())))
    return found


def test_verdicts_are_those_of_the_reference():
    found = tally(range(PROTOCOLS, 9 * PROTOCOLS), plays=False)
    assert min(found["accepted"], found["refused"]) > 2 * PROTOCOLS


def test_accepted_protocols_run_as_written():
    found = tally(range(PROTOCOLS), plays=True)
    assert found["run"] > PROTOCOLS / 4
    assert all(found[f"run: {each}"] for each in ("delegation", "indices", "with a failure"))
