"""Generated sessions across a pool's pipes, against the paper's semantics."""

import os
from contextlib import suppress
from itertools import count, islice
from random import Random

import pytest

from properties.generator import generate_pool
from properties.generator.prelude import MODEL_OF_PYTHON, PYTHON
from properties.mutations import plain
from properties.oracles import TooManyStates, accepted, check, outcomes
from support.command import datsc

EXAMPLES = max(int(os.environ.get("DATSC_EXAMPLES", "0")) // 100, 2)  # each starts a process
SEED = int(os.environ.get("DATSC_EXAMPLE_SEED", "0"))


def portable_programs(failures):
    """Each with the ways in which it may end."""
    for number in count():
        random = Random(f"{SEED}/{number}")
        text = plain(generate_pool(random.randrange, failures=failures))
        if {error.code for error in check(text)[1]} != {"protocol-not-portable"}:
            with suppress(TooManyStates):
                yield text, outcomes(accepted(text.replace(PYTHON, MODEL_OF_PYTHON)))


@pytest.mark.parametrize("failures", [False, True])
def test_a_pool_serves_as_a_service_would(write, failures):
    for text, expected in islice(portable_programs(failures), EXAMPLES):
        status, output, errors = datsc("run", write("generated.dats", text))
        if failures:  # a buffer may let a sender miss a failure, so only the ending is compared
            assert status == bool(errors) and "deadlock" not in errors, errors + text
            assert "Traceback" not in errors and "has died" not in errors, errors + text
        else:
            lines = [sorted(outcome.output.splitlines()) for outcome in expected]
            assert (status, errors) == (0, "") and sorted(output.splitlines()) in lines, text
