"""Where tokens begin and end, and what literals are worth."""

import pytest

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.syntax.lexer import tokenize


def lex(text):
    report = Report()
    return tokenize(Source("a.dats", text), 0, len(text), False, report), report.diagnostics


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("x'+y$hook", "x' + y$hook"),
        ("a<=b+++c!=d", "a <= b +++ c != d"),
        ("val-~A case+x t@ype+ absvt@ype", "val- ~ A case+ x t@ype + absvt@ype"),
        ("f<a><g(b>c)>(x)", "f < a > < g ( b > c ) > ( x )"),
        ("f<>= g<int?>", "f < > = g < int ? >"),
        (".<>. .<n-1>.", ".< >. .< n - 1 >."),
        ("p.0.1 p.x", "p .0 .1 p . x"),
        ("'(a) '(' @{", "'( a ) '(' @{"),
        ("$M.x $raise println!(", "$M. x $raise println! ("),
        ("a (* b (* c *) d *) e /* (* */ f+// g\nh\n//// i\nj", "a e f + h"),
        ("f(a,(b)) macdef m(x) = g(,(x)) val", "f ( a , ( b ) ) macdef m ( x ) = g ( ,( x ) ) val"),
    ],
)
def test_tokens(text, pieces):
    tokens, faults = lex(text)
    assert [token.span.text for token in tokens] == pieces.split()
    assert not faults


@pytest.mark.parametrize(
    ("text", "type_", "value"),
    [
        ("0", "int", 0),
        ("017", "int", 15),
        ("0xfF", "int", 255),
        ("3L", "lint", 3),
        ("3ull", "ullint", 3),
        ("3LU", "ulint", 3),
        ("1.", "double", 1.0),
        (" .5", "double", 0.5),
        ("25e-1f", "float", 2.5),
        ("0x1.8p1", "double", 3.0),
        (r"'\''", "char", "'"),
        (r"'\101'", "char", "A"),
        (r"'\377'", "char", "\udcff"),
        ('"a\\\nb\nc"', "string", "ab\nc"),
        (r'"\t\x41\0\"\(é\303\251"', "string", '\tA\0"(éé'),
    ],
)
def test_literals(text, type_, value):
    [token], _ = lex(text)
    assert (token.value.type, token.value.value) == (type_, value)


def test_tags():
    [token], _ = lex("-<lin, (*why*) cloptr1,\n!exn>")
    assert token.value.tags == ["lin", "cloptr1", "!exn"]


@pytest.mark.parametrize(
    ("text", "code", "offset"),
    [
        ("x 09", "syntax-literal", 2),
        ("1uu", "syntax-literal", 0),
        (r'"\q"', "syntax-literal", 0),
        ("'é'", "syntax-literal", 0),
        pytest.param("9" * 5000, "limit-literal", 0, id="digits"),
        ("a (* (* *)", "syntax-unclosed", 2),
        ("a /* b", "syntax-unclosed", 2),
        ("%{ int x;", "syntax-unclosed", 0),
        ('a "b\nc "d"', "syntax-unclosed", 2),
        ("'abc'", "syntax-character", 0),
        ("a \0\0", "syntax-character", 2),
        ("# don't", "syntax-character", 0),
    ],
)
def test_faults(text, code, offset):
    assert [(fault.code, fault.span.start) for fault in lex(text)[1]] == [(code, offset)]
