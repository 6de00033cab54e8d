"""`macdef`, `#define` and `#if`."""

import pytest

from datsc.resolve import tree as t
from support.resolving import codes, declarations, last_value


def test_a_macro_sees_the_names_of_its_definition():
    first, _, use = declarations("val k = 1 macdef m = k val k = 2 val x = m")
    assert use.bindings[0][1].symbol is first.bindings[0][0].symbol


def test_a_macro_captures_no_name_of_its_caller():
    outer, use = declarations("macdef m (x) = let val k = 1 in ,(x) end val k = 2 val y = m (k)")
    assert use.bindings[0][1].result.symbol is outer.bindings[0][0].symbol


def test_each_expansion_binds_its_own_symbols():
    pair = last_value("macdef m (x) = let val x = ,(x) in x end val y = (m 1, m 2)")
    first, second = (block.result.symbol for _, block in pair.fields)
    assert first is not second


def test_a_library_macro_stands_at_its_use():
    call = last_value("macdef again (x) = here (,(x))\nval x = again (1)")
    assert call.span.source.path == "main.dats"
    assert call.arguments[1].value.startswith("main.dats: 40(line=2, offs=9)")


def test_a_macro_may_be_renamed():
    assert isinstance(last_value("#define there here val x = there (1)"), t.Call)


def test_a_define_is_a_value_a_pattern_and_an_index():
    [values] = declarations("#define N 3 val N: int (N + 1) = N")
    [(pattern, value)] = values.bindings
    assert pattern.inner.value == value.value == 3
    assert pattern.type.arguments[0].arguments[0].value == 3


def test_a_define_of_a_constructor_leaves_statics_alone():
    [definition] = declarations("#define :: list_cons typedef t = int :: int")
    assert definition.body.head.name == "::"


def test_a_define_with_parameters_keeps_its_arguments_whole():
    product = last_value("#define AREA(w, h) (w * h) val x = AREA (1 + 1, 2)")
    assert (product.function.name, product.arguments[0].function.name) == ("*", "+")
    assert last_value("#define A 1 #define B (A) + 2 val x = B").function.name == "+"
    assert codes("#define one(x) (x :: nil ()) val one (y) = 1 val z = y") == []


def test_undef_uncovers_the_earlier_meaning():
    assert isinstance(last_value("val N = 1 #define N 2 #define N 3 #undef N val x = N"), t.Name)


@pytest.mark.parametrize(
    ("test", "holds"),
    [
        ("#if N > 1", True),
        ("#if (N * 2 = 5)", False),
        ("#if (~7) / N = ~3 #then", True),
        ("#if defined (M) && M > 0", False),
        ('#if "a" = "a" || M', True),
        ("#ifdef N", True),
        ("#ifndef N", False),
        ("#if 0 #elif N", True),
        ("#if 0 #elifdef M", False),
    ],
)
def test_conditionals(test, holds):
    assert last_value(f"#define N 2 {test} val x = true #else val x = false #endif").value is holds


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("macdef m (x) = ,(x) val y = m (1, 2)", "name-macro"),
        ("macdef m (x) = ,(x) val y = m", "name-macro"),
        ("#define FLAG val y = FLAG", "name-macro"),
        ("macdef m (x) = m (,(x)) val y = m (1)", "name-unknown"),
        ("#if M > 0 val x = 1 #endif val y = x", "name-unknown"),
        ("#if 1 / 0 #endif", "syntax-directive"),
        ("#assert (1 > 2)", "syntax-directive"),
        ('#error "stop"', "syntax-directive"),
        ("#define A B #define B A val x = A", "limit-macro"),
        ("#define A A val A = 1", "limit-macro"),
    ],
)
def test_faults(text, code):
    assert codes(text) == [code]
