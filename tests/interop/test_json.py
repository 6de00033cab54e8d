"""`json_encode` and `json_decode`."""

import json

from support.cases import assert_marked_diagnostics
from support.command import datsc

TYPES = """
typedef item = @{name = string, count = intGte(1), note = Option(string)}
datatype tree = Leaf of () | Node of (tree, int, tree)
datatype colour = Red of () | Green of ()
typedef span = [i, j: int | i <= j] @(int(i), int(j))
abstype name
assume name = Option(string)
fn{a: t0p} again (text: string): void =
  try println!(json_encode<a>(json_decode<a>(text)))
  with ~JsonError(path, why) => println!(path, ": ", why)
"""
SAME = None
CASES = [
    ("@(int, double, bool, string, char, void)", '[-1,2.5,true,"é\\n","x",null]', SAME),
    ("item", ' {"name": "a", "count": 2} ', '{"count":2,"name":"a","note":null}'),
    ("@{n = name}", "{}", '{"n":null}'),
    ("list0(Option(Option(int)))", "[null,[null],[1]]", SAME),
    ("tree", '["Node","Leaf",1,["Node","Leaf",2,"Leaf"]]', SAME),
    ("bytes", '"/wA="', SAME),
    ("double", "1", "1.0"),
    ("hashtbl(string, List0(int))", '{"a":[1]}', SAME),
    ("hashtbl(colour, int)", '{"Green":1}', SAME),
    (
        "map(int, colour)",
        '{"10":"Red","-1":"Green","9":"Red"}',
        '{"-1":"Green","9":"Red","10":"Red"}',
    ),
    ("string", '"\\ud83d\\ude00"', '"😀"'),
    ("List0(item)", '[{"name":"a","count":0}]', "$[0].count: needs i >= 1, but i = 0"),
    ("List0(span)", "[[1,2],[2,1]]", "$[1]: needs i <= j, but i = 2, j = 1"),
    ("map(string, Nat)", '{"a b":-1}', '$["a b"]: needs i >= 0, but i = ~1'),
    ("@{x = list(int, 2)}", '{"x":[1]}', "$.x: expected 2 items, found 1"),
    ("item", '{"name":"a"}', "$.count: this key is missing"),
    ("item", '{"nmae":"a"}', "$.nmae: unknown key; the keys are count, name, note"),
    ("item", '{"name":"a","name":"a"}', "$.name: this key is given twice"),
    ("item", "[]", "$: expected an object, found an array of 0"),
    ("map(int, int)", '{"01":1}', '$["01"]: expected a key that is an integer'),
    ("List0(int)", "[1,true]", "$[1]: expected an integer, found true"),
    ("List0(int)", "[1.0]", "$[0]: expected an integer, found 1.0"),
    ("List0(int)", "null", "$: expected an array, found null"),
    ("uint", "-1", "$: expected an int that is not negative, found -1"),
    ("int", "9" * 5000, "$: expected an integer, found a number of more than 640 digits"),
    ("List0(double)", "[NaN]", "$[0]: expected a number, found NaN"),
    ("double", "1e999", "$: expected a number, found a number out of range"),
    ("double", "9" * 400, "$: expected a float, found a huge int"),
    ("string", "Infinity", "$: expected a string, found Infinity"),
    ("List0(string)", '["\\udc80"]', "$[0]: the string is not valid Unicode"),
    ("bytes", '"*"', '$: expected base64, found "*"'),
    ("tree", '["Node","Leaf",1,"Tip"]', '$[3]: expected a tree (Leaf, Node), found "Tip"'),
    ("tree", '["Node",1]', "$: expected Node with 3 fields, found an array of 2"),
    ("int", "1 2", "$: no JSON: extra data at line 1, column 3"),
    ("int", "", "$: no JSON: expecting value at line 1, column 1"),
    ("tree", "[" * 100_000, "$: the nesting is deeper than 1000"),
    ("string", json.dumps("[" * 2000), SAME),
]


def output(write, body, declarations=""):
    write("p.dats", f"{TYPES}{declarations}\nimplement main0 () = {{\n{body}\n}}")
    result = datsc("run", "p.dats")
    assert (result.status, result.stderr) == (0, "")
    return result.stdout.splitlines()


def test_texts_are_read_and_written_again_or_refused_with_a_path(write):
    calls = [f"val () = again<{t}>({json.dumps(text, ensure_ascii=False)})" for t, text, _ in CASES]
    assert output(write, "\n".join(calls)) == [wanted or text for _, text, wanted in CASES]


def test_each_spelling_finds_the_type(write):
    body = """
        val a = json_decode<int>("1") and b = json_decode{int}("2")
        val c: Nat = json_decode("3")
        val xs: List0_vt(int) = json_decode("[4]")
        val () = println!(json_encode(a), json_encode<int>(b), json_encode{int}(c), json_encode(xs))
        val () = free(xs)"""
    assert output(write, body) == ["123[4]"]


def test_values_that_json_cannot_hold(write):
    declarations = """
        fn{a: t0p} attempt (x: a): void =
          try println!(json_encode<a>(x)) with ~JsonError(_, why) => println!(why)
        fun chain (n: int, below: tree): tree =
          if n = 0 then below else chain(n - 1, Node(below, n, Leaf()))
        fun power (n: int): int = if n = 0 then 1 else 10 * power(n - 1)"""
    body = """
        val () = (attempt<double>(0.0 / 0.0); attempt<string>("\\377"); attempt<int>(power(5000)))
        val () = attempt<tree>(chain(100000, Leaf()))
        val deepest = json_encode(chain(1000, Leaf()))
        val () = println!(json_encode(json_decode<tree>(deepest)) = deepest)"""
    assert output(write, body, declarations) == [
        "JSON has no number for nan",
        "the string is not valid Unicode",
        "the number has more than 640 digits",
        "the nesting is deeper than 1000",
        "true",
    ]


def test_types_that_json_cannot_carry(write):
    source = write(
        "p.dats",
        """
        abstype thing
        datatype box = {a: t@ype} Box of (a)
        fn a (f: int -> int): string = json_encode(f) // error: unsupported-json-type
        fn b (x: thing): string = json_encode(x) // error: unsupported-json-type
        fn c (x: box): string = json_encode(x) // error: unsupported-json-type
        fn d {a: t@ype} (x: a): string = json_encode(x) // error: unsupported-json-type
        fn e (): chneg(nil) = json_decode("1") // error: unsupported-json-type
        fn f (): hashtbl(double, int) = json_decode("{}") // error: unsupported-json-type
        fn g {n: nat} (n: int(n)): natLt(n) = json_decode<natLt(n)>("1") // error: index-unevaluable
        fn{a: t0p} save (x: a): string = json_encode<a>(x)
        fn h (x: ref(int)): string = save<ref(int)>(x) // error: unsupported-json-type
        implement compare_key_key<int> (x, y) = y - x
        fn i (): map(int, int) = json_decode("{}") // error: unsupported-json-type
        fn j (x: map(int, int)): map(string, int) = json_decode(json_encode(x))
        fn k (): void = { val _ = json_decode("1") } // error: unsupported-json-type
        """,
    )
    assert_marked_diagnostics(source)
