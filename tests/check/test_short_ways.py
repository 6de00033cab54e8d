"""The checker's short ways give the messages and the code that its general rules give."""

from pathlib import Path

import pytest

from datsc import pipeline
from datsc.check.linear import goals, places
from datsc.check.rules import calls
from datsc.check.types import overloads
from datsc.check.whole import ir_types
from datsc.core.printer import show
from datsc.diagnostics.render import render_text
from datsc.diagnostics.report import Report
from datsc.files import read_source
from datsc.guard import guarded
from support import EXAMPLES

PROGRAMS = [
    *sorted((Path(__file__).parent / "cases").glob("*.dats")),
    *sorted(EXAMPLES.glob("*.dats")),
]


def outcome(path):
    report = Report()
    inputs = pipeline.Inputs([read_source(str(path))])
    code = guarded(lambda: pipeline.analyse(inputs, report), report, str(path))
    return render_text(report.diagnostics, colour=False), code and show(code)


def read_as_place(cx, variable, span):
    return places.read(cx, places.Place(variable, span))


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_general_rules_agree(path, monkeypatch):
    quick = outcome(path)
    monkeypatch.setattr(calls, "scalar_call", lambda *_: None)
    monkeypatch.setattr(places, "read_variable", read_as_place)
    for module in (calls, goals):
        monkeypatch.setattr(module, "is_plainly_below", lambda *_: False)
    for module in (overloads, ir_types):
        monkeypatch.setattr(module, "skeleton", lambda _: None)
    assert outcome(path) == quick
