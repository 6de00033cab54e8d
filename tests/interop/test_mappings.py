"""Hash tables and maps as Python sees them, and keyword arguments."""

from support.cases import assert_marked_diagnostics
from support.command import datsc, python

CALLS = """
extern fun repr {a: vt0p} (x: !a): string = "py#repr"
extern fun literal {a: vt0p} (text: string): a = "py#ast.literal_eval"
"""


def output(write, text):
    write("p.dats", text)
    result = datsc("run", "p.dats")
    return (result.stdout + result.stderr).splitlines()


def test_tables_and_maps_cross_as_dicts(write):
    text = """
        implement hash_key<string> (key) = 7UL
        implement main0 () = {
          val table = literal{hashtbl(string, int)}("{'a': 1, 'b': 2}")
          val- ~Some_vt(1) = hashtbl_search(table, "a")
          val () = hashtbl_insert_any(table, "a", 3)
          var tree = literal{map(int, string)}("{3: 'c', 1: 'a', 4: 'd'}")
          val- ~None_vt() = funmap_insert(tree, 2, "b")
          val () = println!(repr(table), repr(tree))
          val () = println!(repr(literal{hashtbl(@(int, char), bool)}("{(1, 'x'): True}")))
          val _ = literal{hashtbl(int, Nat)}("{1: -1}")
        }"""
    *printed, failure = output(write, CALLS + text)
    assert printed == ["{'a': 3, 'b': 2}{1: 'a', 2: 'b', 3: 'c', 4: 'd'}", "{(1, 'x'): True}"]
    assert failure.endswith("wrong result from ast.literal_eval: needs i >= 0, but i = ~1")


def test_linear_tables_and_maps_cross_too(write):
    text = """
        staload H = "libats/SATS/hashtbl_chain.sats"
        staload M = "libats/SATS/linmap_avltree.sats"
        implement main0 () = {
          val table = literal{$H.hashtbl(string, int)}("{'a': 1}")
          val tree = json_decode<$M.map(string, int)>("{\\"b\\": 2}")
          val- ~Some_vt(1) = $H.hashtbl_search_opt(table, "a")
          val- ~Some_vt(2) = $M.linmap_search_opt(tree, "b")
          val () = println!(json_encode(table), repr(tree))
          val () = ($H.hashtbl_free(table); $M.linmap_free(tree))
        }"""
    assert output(write, CALLS + text) == ["{\"a\":1}{'b': 2}"]


def test_an_export_gives_a_handle_that_is_a_mapping(write):
    write(
        "shop.dats",
        """
        fun stock (): hashtbl(string, List0(int)) = hashtbl_make_nil(i2sz(4))
        fun put (t: hashtbl(string, List0(int)), key: string, xs: List0(int)): void =
          option_vt_free(hashtbl_insert<string, List0(int)>(t, key, xs))
        fun same (m: map(int, string)): map(int, string) = m""",
    )
    assert datsc("build", "--library", "shop.dats").status == 0
    write(
        "use.py",
        """
import collections.abc, datsrt, shop
table = shop.stock()
assert isinstance(table, datsrt.Handle) and isinstance(table, collections.abc.Mapping)
shop.put(table, "tea", [1, 2])
assert table == {"tea": [1, 2]} and len(table) == 1 and table.get("milk") is None
assert table in {table}
tree = shop.same(shop.same({2: "b", 1: "a"}))
print(list(tree.items()))
""",
    )
    result = python("use.py")
    assert (result.stdout, result.stderr) == ("[(1, 'a'), (2, 'b')]\n", "")


def test_the_last_arguments_can_go_by_keyword(write):
    text = """
        extern fun ordered (xs: List0(int), down: bool): List0(int) = "py#sorted(reverse=)"
        extern fun pair (x: int, y: int): map(string, int) = "py#dict(b=, a=)"
        extern fun pause (seconds: double): void = "pyasync#trio.sleep(seconds=)"
        implement main0 () =
          (pause(0.0); println!(ordered($list{int}(1, 2), true), json_encode(pair(1, 2))))"""
    assert output(write, text) == ['2, 1{"a":2,"b":1}']


def test_declarations_that_are_refused(write):
    text = """
        extern fun a (x: int): int = "py#round(ndigits=2)" // error: name-python
        extern fun b (x: int): int = "py#round(number=, ndigits=)" // error: name-python
        extern fun c (x: int, y: int): int = "py#round(n=, n=)" // error: name-python"""
    assert_marked_diagnostics(write("p.dats", text))
    text = """
        extern fun d (x: map(List0(int), int)): int = "py#len" // error: unsupported-python-type
        extern fun e (x: map(int, ref(int))): int = "py#len" // error: unsupported-python-type
        extern fun f (): map(@(int, int), int) = "py#dict" // error: unsupported-python-type"""
    assert_marked_diagnostics(write("p.dats", text))
