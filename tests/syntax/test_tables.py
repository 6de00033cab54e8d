"""The grammar has no conflicts, and the committed tables are the grammar's."""

from pathlib import Path

import pytest

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.syntax import generate, parser, parsetab, surface
from datsc.syntax.grammar import rule
from datsc.syntax.lexer import tokenize
from datsc.syntax.tokens import KINDS


@pytest.fixture(scope="module")
def table():
    return generate.build()


def test_no_conflicts(table):
    assert table.sr_conflicts == []
    assert table.rr_conflicts == []


def test_conflicts_would_be_seen(monkeypatch):
    undecided = [each._replace(longest=False) for each in rule.productions]
    monkeypatch.setattr(rule, "productions", undecided)
    assert {kind for _, kind, _ in generate.build().sr_conflicts} == {
        "ELSE",
        "BAR",
        "WHERE",
        "WHERE_OPEN",
    }


def test_tables_are_current(table):
    committed = Path(parsetab.__file__).read_text(encoding="utf-8")
    is_current = committed == generate.render(table)
    assert is_current, "run `python -m datsc.syntax.generate`"


def test_skipping_renamings_changes_no_tree(table):
    text = (Path(__file__).parent / "forms.dats").read_text(encoding="utf-8")
    tokens = tokenize(Source("forms.dats", text), 0, len(text), False, Report())

    def outline(each):
        parsed = each.run(iter(tokens))
        return [(type(node), node.span) for root in parsed for node in surface.nodes(root)]

    unchanged = parser.Parser()
    unchanged.action, unchanged.goto = table.lr_action, table.lr_goto
    assert outline(parser.Parser()) == outline(unchanged) != []


def test_every_token_but_a_fault_is_used(table):
    assert set(KINDS) - {kind for row in table.lr_action.values() for kind in row} == {"FAULT"}
