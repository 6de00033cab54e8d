"""What the editor's checks reuse changes no result."""

import random

import pytest

from datsc.diagnostics.report import Outdated, Report
from datsc.diagnostics.source import Source
from datsc.lsp.reparsing import Reparser
from datsc.pipeline import Inputs, analyse
from datsc.syntax.parser import parse
from datsc.syntax.surface import nodes
from support import EXAMPLES, ROOT

QUEUE = (EXAMPLES / "queue.dats").read_text()
INSERTIONS = [
    *("", " ", "\n\n", "x", " + 1", ";", '"', "(* ", " *)", "(* *)", "// ", "//// "),
    *("\nval x = 1\n", "\nand g (): int = 1\n", "\nextern ", " where { }", "\nlocal\n"),
    *("\nmacdef m (x) = ,(x)\n", "\n#define N\n"),
]


def edited(text, rng):
    at = rng.randrange(len(text))
    at = rng.choice([at, text.index("\n", at), text.rfind("\n\n", 0, at) + 1])
    end = rng.choice([at, at, at + 1, max(text.find("\n\n", at + 1), at)])
    return text[:at] + rng.choice([*INSERTIONS, text[at:end] * 2]) + text[end:]


def outcome(parser, source, interface):
    report = Report()
    parsed = parser(source, report, interface=interface)
    shape = [(type(node), node.span) for each in parsed or () for node in nodes(each)]
    return parsed or [], (shape, report.diagnostics)


@pytest.mark.parametrize(
    ("original", "interface"),
    [
        (QUEUE, False),
        ((ROOT / "tests/syntax/forms.dats").read_text(), False),
        ("fun f (): int\n\nval x: int\n\n" * 5, True),
    ],
    ids=["queue", "forms", "interface"],
)
def test_the_tree_is_that_of_a_whole_parse(original, interface):
    rng, reparser, earlier, reused = random.Random(0), Reparser(), [], 0
    for turn in range(90):
        source = Source("a.dats", edited(original, rng) if turn % 3 else original)
        parsed, found = outcome(reparser.parse, source, interface)
        assert found == outcome(parse, source, interface)[1]
        reused += any(each in earlier for each in parsed)
        earlier = parsed or earlier
    assert reused > 50


def test_the_diagnostics_are_those_of_a_whole_check():
    reparser, codes = Reparser(), set()
    for old, new in [
        ("", ""),
        ("drain(q, 3)", "drain(q, 4)"),
        ("{n: pos} (q", "\n{n: nat} (q"),
        ("fun put", "fun give"),
        ("; channel_close(q))", ")"),
    ]:
        inputs, whole, part = (
            Inputs([Source("q.dats", QUEUE.replace(old, new))]),
            Report(),
            Report(),
        )
        analyse(inputs, whole)
        analyse(inputs._replace(parse=reparser.parse), part)
        assert part.diagnostics == whole.diagnostics
        codes.update(each.code for each in whole.diagnostics)
    assert len(codes) >= 3


def test_an_outdated_check_ends_early():
    report = Report()
    report.is_outdated = True
    with pytest.raises(Outdated):
        analyse(Inputs([Source("q.dats", QUEUE)]), report)
