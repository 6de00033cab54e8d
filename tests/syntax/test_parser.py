"""What the grammar accepts, how it groups, and what it says about the rest."""

from pathlib import Path

import pytest

from datsc.diagnostics.report import CompileError, Report
from datsc.diagnostics.source import Source
from datsc.syntax import surface as s
from datsc.syntax.fixity import EXPRESSION_FIXITIES, STATIC_FIXITIES, associate
from datsc.syntax.lexer import tokenize
from datsc.syntax.parser import MAX_CHARACTERS, MAX_ERRORS, parse

FORMS = Path(__file__).with_name("forms.dats").read_text(encoding="utf-8")


def parsed(text, **options):
    report = Report()
    declarations = parse(Source("a.dats", text), report, **options)
    assert [each.message for each in report.diagnostics] == []
    return declarations


def errors(text):
    report = Report()
    assert parse(Source("a.dats", text), report) is None
    return report.diagnostics


def value(text):
    return parsed(f"val x = {text}")[0].bindings[0][1]


def grouped(term):
    if isinstance(term, s.Apply):
        parts = [term.head, term.argument]
    elif isinstance(term, s.Operation):
        parts = sorted([term.operator, *term.operands], key=lambda part: part.span.start)
    else:
        return term.span.text
    return f"<{' '.join(map(grouped, parts))}>"


def test_line_breaks_change_nothing():
    tokens = tokenize(Source("a.dats", FORMS), 0, len(FORMS), False, Report())
    broken = "".join(
        token.span.text
        if token.type in ("ANGLE_OPEN", "POSITION")
        else f" // note\n{token.span.text}"
        for token in tokens
    )
    before, after = (
        [word.text for each in parsed(text) for word in s.words(each)] for text in (FORMS, broken)
    )
    assert before == after
    assert len(before) > 400


@pytest.mark.parametrize("text", ["", "// nothing", "\n\n"])
def test_empty_file(text):
    assert parsed(text) == []


def test_an_interface_needs_no_extern():
    text = "fun f (int): int\nmacdef m = let val x = 1 in x end\nval v: int\nextern fun g (): int"
    kinds = [type(each) for each in parsed(text, interface=True)]
    assert kinds == [s.Externs, s.Macros, s.Externs, s.Externs]


def test_else_clauses_and_where_go_to_the_innermost_construct():
    assert value("if a then if b then c else d").otherwise is None
    assert len(value("case a of b => case c of d => 1 | e => 2").clauses) == 1
    assert isinstance(value("if a then b else c where { val c = 1 }").otherwise, s.Block)


def test_a_span_ends_with_its_last_token():
    assert value("let val y = 1 in y end // end").span.text == "let val y = 1 in y end"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b - c * d", "<<a - b> - <c * d>>"),
        ("~a * b + c", "<<~ <a * b>> + c>"),
        ("a + 1 :: b :: c", "<<a + 1> :: <b :: c>>"),
        ("x := a < b = c && d || e", "<x := <<<<a < b> = c> && d> || e>>"),
        ("f x y mod g ~1", "<<<f x> y> mod <g <~ 1>>>"),
        ("f (p).0", "<f <(p) .0>>"),
        ("!r.x + !a[i]", "<<<! r> .x> + <! <a [i]>>>"),
        ("a + $raise E () + 1", "<a + <$raise <<E ()> + 1>>>"),
        (r"a + b \f c + d", "<<a + b> f <c + d>>"),
        ("ndiv (a, b) ndiv c", "<<ndiv (a, b)> ndiv c>"),
    ],
)
def test_fixity_of_expressions(text, expected):
    assert grouped(associate(value(text), EXPRESSION_FIXITIES.get)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("&list a? >> [n:int] t n", "<<& <<list a> ?>> >> <[n:int] <t n>>>"),
        ("{n:int} a -> b -<fun> c", "<{n:int} <a -> <b -<fun> c>>>"),
    ],
)
def test_fixity_of_statics(text, expected):
    body = parsed(f"typedef t = {text}")[0].definitions[0].body
    assert grouped(associate(body, STATIC_FIXITIES.get, quantifiers=True)) == expected


@pytest.mark.parametrize("text", ["a < b < c", "a := b := c", "a :: b < c", "- 1", "1 +"])
def test_fixity_faults(text):
    with pytest.raises(CompileError) as raised:
        associate(value(text), EXPRESSION_FIXITIES.get)
    assert raised.value.diagnostic.code == "syntax-operator"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("val x = )", "expected an expression, found `)`"),
        ("val = 1", "expected a pattern, found `=`"),
        ("fun f (x: ) = 1", "expected a type, found `)`"),
        ("x", "expected a declaration, found `x`"),
        ("val x = if a else b", "expected `then`, found `else`"),
        ("val x = f (1, 2", "expected `,` or `)`, found the end of the file"),
        ("fun f (): int\nval y = 1", "expected `=`, found `val`"),
    ],
)
def test_what_was_expected(text, message):
    assert [each.message for each in errors(text)] == [message]


@pytest.mark.parametrize(
    ("text", "opener"),
    [
        ("val x = let val y = (1) in y\nval z = 1", "let"),
        ("val x = let val y = 1\nval z = 1", "let"),
        ("val x = let val y = @(1, 2 in y end", "@("),
        ("#ifdef A\nval x = 1", "#ifdef"),
    ],
)
def test_points_to_what_is_open(text, opener):
    [error] = errors(text)
    assert error.related[0].span.text == opener


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("def f(x):\n  return x", "fun name"),
        ("val x = let y = 1 in y end", "let val"),
        ("val x = match y with A => 1", "case+"),
        ("val x = case y of A -> 1", "=>"),
        ("val x = if a<b then 1 else 2", "a < b"),
        ("val x = if a and b then 1 else 2", "&&"),
        ("val x = (if a then b; c else d)", "parentheses"),
        ("val x = 1 + if a then b else c", "parentheses"),
        ("val of = 1", "keyword"),
        ("val x = [1, 2]", "$list"),
    ],
)
def test_hints(text, hint):
    [error] = errors(text)
    assert hint in error.notes[0]


def test_independent_errors_are_all_reported_without_cascades():
    lines = [
        "fun f (): int = let",
        "val a = )",  # 2
        "val b = 1",
        "in a end",
        "fun g (): int = let val c = 1 in c",
        "val d = 1",  # 6
        "val e = 09",  # 7
        "extern",
        "fun h (): int",
        "val i = ]",  # 10
    ]
    assert [each.span.line for each in errors("\n".join(lines))] == [2, 6, 7, 10]


def test_limits():
    assert len(errors("val = 1\n" * 1000)) == MAX_ERRORS
    assert errors(" " * (MAX_CHARACTERS + 1))[0].code == "limit-file-size"
    assert errors("fun f " + "(x) " * 1000 + "= 1")[0].code == "limit-nesting"
