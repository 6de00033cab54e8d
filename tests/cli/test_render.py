import json

import pytest

from datsc.diagnostics.render import in_order, render_json, render_text
from datsc.diagnostics.report import Diagnostic, Related
from datsc.diagnostics.source import Source, Span
from datsc.files import whole_file


def span_of(part, source):
    start = source.text.index(part)
    return Span(source, start, start + len(part))


def quoted(text, part):
    """The source line and the caret line, without their gutter."""
    diagnostic = Diagnostic("type-x", span_of(part, Source("f.dats", text)), "m")
    return [line[4:] for line in render_text([diagnostic]).splitlines()[2:]]


def test_layout():
    source = Source("jobs.dats", "\n" * 8 + "  close(q);\n  take(q)\n")
    diagnostic = Diagnostic(
        "linear-reused",
        span_of("take(q)", source),
        "q is gone",
        "used here",
        (Related(span_of("close(q)", source), "consumed here"),),
        ("known: n >= 0", "help: one\ntwo"),
    )
    assert render_text([diagnostic]).splitlines() == [
        "jobs.dats:10:3: error[linear-reused]: q is gone",
        "   |",
        "10 |   take(q)",
        "   |   ^^^^^^^ used here",
        "  --> jobs.dats:9:3",
        " 9 |   close(q);",
        "   |   -------- consumed here",
        "   = known: n >= 0",
        "   = help: one",
        "     two",
    ]


@pytest.mark.parametrize(
    ("text", "part", "lines"),
    [
        ("\tf(x)", "x", ["    f(x)", "      ^"]),
        ('"日本" x', "x", ['"日本" x', "       ^"]),
        ('f("日本")', '"日本"', ['f("日本")', "  ^^^^^^"]),
        ("e\u0301 x", "x", ["e\u0301 x", "  ^"]),
        ("\x1b[2J x", "x", ["<U+001B>[2J x", "            ^"]),
        ("a let\nb end", "let\nb end", ["a let", "  ^^^"]),
        ("ab\n", "\n", ["ab", "  ^"]),
    ],
)
def test_carets_line_up(text, part, lines):
    assert quoted(text, part) == lines


@pytest.mark.parametrize(("before", "after"), [(0, 5000), (100, 5000), (5000, 5000), (5000, 0)])
def test_long_lines_are_clipped_around_the_fault(before, after):
    line, carets = quoted("a" * before + "FAULT" + "z" * after, "FAULT")
    assert len(line) < 130
    assert carets == " " * line.index("FAULT") + "^^^^^"
    assert line.startswith("...") == (before == 5000)
    assert line.endswith("...") == (after == 5000)


def test_a_whole_file_has_no_quoted_line():
    text = render_text([Diagnostic("name-x", whole_file("f.dats"), "m")])
    assert text == "f.dats:1:1: error[name-x]: m\n"


def test_order_is_by_file_then_place_without_repeats():
    one, two = Source("z.dats", "a b"), Source("a.dats", "c")
    whole, b, c, a = (
        Diagnostic("type-x", span, "m")
        for span in (whole_file("z.dats"), span_of("b", one), span_of("c", two), span_of("a", one))
    )
    assert in_order([whole, b, c, a, b]) == [a, b, whole, c]


def test_json():
    source = Source("f.dats", "é a\nb")
    related = (Related(span_of("é", source), "there"),)
    diagnostic = Diagnostic("type-x", span_of("a\nb", source), "m", "here", related, ("n",))
    start = {"file": "f.dats", "line": 1}
    assert json.loads(render_json([diagnostic])) == [
        {
            **start,
            "column": 3,
            "end_line": 2,
            "end_column": 2,
            "severity": "error",
            "code": "type-x",
            "message": "m",
            "label": "here",
            "related": [{**start, "column": 1, "end_line": 1, "end_column": 2, "message": "there"}],
            "notes": ["n"],
        }
    ]
