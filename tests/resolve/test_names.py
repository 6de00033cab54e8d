"""Scopes, overloads and the shapes that the checker is given."""

import pytest

from datsc.resolve import tree as t
from support.resolving import codes, declarations, last_value, resolve


@pytest.mark.parametrize(
    ("accepted", "refused"),
    [
        ("fun f (x) = f x", "fn f (x) = f x"),
        ("fun f (x) = g x and g (x) = x", "fun f (x) = g x fun g (x) = x"),
        ("val x = 1 val y = x", "val x = 1 and y = x"),
        ("val y = let val x = 1 in x end", "val y = let val x = 1 in 2 end val z = x"),
        ("val y = x where { val x = 1 }", "val y = 1 where { val x = 1 } val z = x"),
        ("local val x = 1 in val y = x end val z = y", "local val x = 1 in end val z = x"),
        ("val y = case 1 of x when x => x", "val y = case 1 of x => 1 | _ => x"),
        ("val y = case 1 of _ when 1 as x => x", "val y = case 1 of _ when x and 1 as x => 1"),
        ("val y = fix f (x) => f", "val y = fix f (x) => x val z = f"),
        ("fun f {n: nat} (x: int n) = x", "fun f {n: nat} (x) = x typedef t = int n"),
        ("val [n: int] x = 1 val y: int n = x", "val [n: int] x = (1: int n)"),
        ("typedef a = int typedef b = a", "typedef a = int and b = a"),
        ("datatype t = A of u where u = t", "typedef t = list (t)"),
        (
            "extern fun f (!int >> int n): #[n: int] int",
            "extern fun f (!int >> int n): [n: int] int",
        ),
        ("fun f (x: !int >> int n): #[n: int] int = x", "fun f (x: !int n): #[n: int] int = x"),
        ("sortdef s = int stacst c: s", "typedef s = int stacst c: s"),
        ("extern fun f (): int implement f () = 1", "implement f () = 1"),
    ],
)
def test_scopes(accepted, refused):
    assert codes(accepted) == []
    assert codes(refused) == ["name-unknown"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("val (a, a) = 1", "name-duplicate"),
        ("fun f (a, a) = 1", "name-duplicate"),
        ("val r = @{a = 1, a = 2}", "name-duplicate"),
        ("datatype t = A | A", "name-duplicate"),
        ("val add (x, y) = 1 val z = x", "name-not-constructor"),
        ("val Missing (x) = 1 val z = x", "name-unknown"),
        ("val x :: = 1 val z = x", "syntax-operator"),
        ("fun f = 1 val x = f", "syntax-unexpected"),
        ("implement print (x, y, z) = 1", "name-not-function"),
        ("typedef t = int >> int", "syntax-unexpected"),
        ("val x = ifcase _ => 1 | true => 2", "syntax-unexpected"),
        ("val x = 1 val p = addr@ x", "unsupported-pointer"),
        ("val x = 1 val p = view@ (x)", "unsupported-view"),
        ("typedef t = int @ int", "unsupported-view"),
        ("extern fun f (ptr): int", "unsupported-pointer"),
        ("var x: int with pf = 1 val y = x", "unsupported-view"),
        ('val x = $extfcall (int, "abs", 1)', "unsupported-c"),
        ('typedef t = $extype "int"', "unsupported-c"),
        ("%{^\nint x;\n%}", "unsupported-c"),
        ("var a = @[int][3, 3] (0)", "unsupported-array"),
    ],
)
def test_one_fault_gives_one_error(text, code):
    assert codes(text) == [code]


def test_a_faulty_declaration_hides_no_other_error():
    assert codes("fun f = 1 val x = g") == ["syntax-unexpected", "name-unknown"]


@pytest.mark.parametrize(
    ("text", "suggestion"),
    [
        ("val total = 1 val x = totl", "`total`"),
        ("val x: itn = 1", "`int`"),
        ("val x = True", "`true`"),
    ],
)
def test_suggestions(text, suggestion):
    [error] = resolve(text)[1].diagnostics
    assert suggestion in error.notes[0]


def test_an_invalid_expression_lists_its_variables():
    program, _ = resolve("val ch = 1 val x = ch +")
    first, second = program.files[0].body
    assert first.bindings[0][0].symbol in second.bindings[0][1].symbols


def candidates(text):
    return [(symbol.name, level) for symbol, level in last_value(text).candidates]


def test_overloads():
    define = "fun f (x) = x fun g (x) = x overload print with f of 5 "
    assert candidates(define + "val x = print") == [("f", 5), ("print_int", 0)]
    assert candidates(define + "symintr print overload print with g val x = print") == [("g", 0)]
    assert candidates(define + "overload p with print val x = p") == [("f", 5), ("print_int", 0)]
    assert len(candidates(define + "val y = { overload print with g } val x = print")) == 2
    assert candidates(define + "overload add with g val x = add") == [("g", 0), ("add", 0)]


def test_statics_overload_and_variables_hide():
    own, use, hidden = declarations("abstype int typedef a = int typedef b (int: type) = int")
    assert use.body.symbols[0] is own.symbol
    assert [each.span.line for each in use.body.symbols[1:]] == [5, 4]
    assert list(hidden.body.body.symbols) == [hidden.body.binders[0].symbol]


def test_declared_fixity_has_a_scope():
    assert last_value("infixl ( * + 1) add val x = 1 * 2 add 3").function.name == "*"
    assert last_value("infixl 0 add val x = 1 * 2 add 3").function.symbol.name == "add"
    assert isinstance(last_value("val y = { infixl 0 add } val x = add 1"), t.Call)


def test_patterns():
    def pattern(text):
        return declarations(f"val {text} = 1")[0].bindings[0][0]

    assert pattern("~1").value == -1
    assert pattern("true").value is True
    assert pattern("list_nil").shadows_constructor
    assert pattern("nil").shadows_constructor
    assert not pattern("add").shadows_constructor
    assert pattern("list_cons _").items is None
    assert pattern("@{a = _, ...}").partial
    assert pattern("(p | x)").proofs == 1
    freed = pattern("~list_cons{n} (x as _, _)")
    assert (freed.mode, freed.statics[0].symbol.name) == ("~", "n")
    assert isinstance(freed.items[0].inner, t.Wildcard)
    assert pattern("~(x :: y)").constructor.name == "list_cons"


def test_calls():
    assert len(last_value("val x = add (1, 2)").arguments) == 2
    assert len(last_value("val x = add ((1, 2))").arguments) == 1
    assert len(last_value("val x = add @(1, 2)").arguments) == 1
    assert last_value("val x = add (1 | 2)").proofs == 1
    assert last_value("val x = add {..}").arguments == "group"
    assert len(last_value("val x = show<int><int, int>").arguments) == 3
    assert last_value("val x = true andalso false").operator == "and"
    assert isinstance(last_value("val r = 1 val x = r->a").target, t.Dereference)


def test_the_innermost_lambda_has_the_result():
    [(_, outer)] = declarations("fun f (a) {n: int} (b):<> int n = b")[0].functions
    assert (outer.result, outer.arrow, outer.quantifiers) == (None, None, [])
    assert outer.body.result and outer.body.arrow and outer.body.quantifiers


def test_val_rec_spreads_its_type():
    [(symbol, function)] = declarations("val rec f: int -> int = lam x => f")[0].functions
    assert isinstance(function.parameters[0], t.TypedPattern)
    assert function.body.symbol is symbol


def test_printing_evaluates_its_file_once():
    file, *steps = last_value("val x = fprintln! (add (1, 2), 3, 4)").declarations
    calls = [step.bindings[0][1] for step in steps]
    assert [len(call.arguments) for call in calls] == [2, 2, 1]
    assert {call.arguments[0].symbol for call in calls} == {file.bindings[0][0].symbol}


def test_references():
    program, _ = resolve("val x = 1 val y = println! (x)")
    assert [(span.text, symbol.span.start) for span, symbol in program.references] == [("x", 4)]


def test_a_function_whose_type_has_a_name_is_a_fix():
    text = "typedef t = int -> int fun f: t = lam x => f val y = f"
    _, values, use = declarations(text)
    [(pattern, function)] = values.bindings
    assert function.body.symbol is function.itself
    assert use.bindings[0][1].symbol is pattern.inner.symbol
    assert codes(text.replace("val y = f", "and g (x) = x")) == ["unsupported-syntax"]


def test_fold_and_free_may_have_static_arguments():
    assert last_value("val xs = 1 val () = free@{int}{0} (xs)").free
