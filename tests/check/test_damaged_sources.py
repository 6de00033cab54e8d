"""A damaged program gets ordinary errors, or else compiles: nothing makes a stage crash.

DATSC_EXAMPLES sets the number of programs, and DATSC_EXAMPLE_SEED chooses other ones.
"""

import os
import random
from functools import partial
from pathlib import Path

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from datsc.pipeline import Inputs, translate
from support.damage import damaged

EXAMPLES = int(os.environ.get("DATSC_EXAMPLES", "45"))
SEED = int(os.environ.get("DATSC_EXAMPLE_SEED", "0"))

ROOT = Path(__file__).parents[2]
FOLDERS = ("atssrc/examples", "tests/check/cases", "tests/golden/cases/language")


def test_no_damage_gives_an_internal_error():
    paths = sorted(path for folder in FOLDERS for path in (ROOT / folder).glob("*.dats"))
    chance, outcomes = random.Random(SEED), set()
    for _ in range(EXAMPLES):
        path, report = chance.choice(paths), Report()
        text = damaged(path.read_text(encoding="utf-8"), chance)
        work = partial(translate, Inputs([Source(str(path), text)]), report, formatted=False)
        if module := guarded(work, report, str(path)):
            compile(module, path.name, "exec")
            outcomes.add("module")
        crashes = [each.message for each in report.diagnostics if each.code == "internal-error"]
        assert not crashes, text
        outcomes.update(each.code.partition("-")[0] for each in report.diagnostics)
    assert outcomes >= {"syntax", "name", "type", "linear", "index", "module"}
