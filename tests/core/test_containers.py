"""The passes on lists, streams, sorts and subscripts keep what `explore` prints, and do apply."""

import random
import re

import pytest

from support.command import datsc

PRELUDE = """
#include "share/atspre_staload_libats_ML.hats"
fn seen (x: int):<> int = $effmask_all((print!(x, "."); x))
fun upto (i: int, n: int): stream(int) =
  $delay(if i < n then stream_cons(seen(i), upto(i + 1, n)) else stream_nil())
fun upto_vt (i: int, n: int): stream_vt(int) = $ldelay(
  if i < n then stream_vt_cons(seen(i), upto_vt(i + 1, n)) else stream_vt_nil(), print!("free", i))
fun odd (xs: stream(int)): stream(int) = $delay(
  case+ !xs of
  | stream_nil() => stream_nil()
  | stream_cons(x, rest) => if x % 2 != 0 then stream_cons(x, odd(rest)) else !(odd(rest)))
fun total (xs: stream(int), sum: int): int =
  case+ !xs of stream_nil() => sum | stream_cons(x, rest) => total(rest, sum * 2 + x)
fn summed (xs: stream(int)): int = let
  fun loop (xs: stream(int), n: int, sum: int): int =
    case+ !xs of stream_cons(x, rest) => loop(rest, n + 1, sum + n * x) | _ => sum
in loop(stream_map2_cloref<int, int><int>(upto(0, 3), xs, lam (i, x) => i + x), 0, 0) end
fun first (xs: stream(int), n: int): stream(int) = $delay(
  if n = 0 then stream_nil()
  else let val- stream_cons(x, rest) = !xs in stream_cons(x, first(rest, n - 1)) end)
exception Big of (int)
fn small (x: int):<> int = $effmask_all(if x > 40 then $raise Big(x) else x)
"""
# For each kind of sequence: its sources, its stages and its ends. `_` is what comes before.
PIPELINES = {
    "stream": (
        ["upto(~3, 9)", "upto(seen(2), 2)", "first(upto(1,9), 5)", "stream_make_intrange_lr(0, 7)"],
        [
            "stream_map_cloref<int><int>(_, lam x => seen(x * k - 4))",
            "stream_map_cloref<int><int>(_, lam x => small(x * x))",
            "stream_filter_cloref<int>(_, lam x => seen(x) % 3 != 0)",
            "stream_imap_cloref<int><int>(_, lam (i, x) => i * x)",
            "(_).filter()(lam x => x != k)",
            "odd(_)",
            "stream_append<int>(_, upto(1, 3))",
        ],
        [
            "stream_foldleft_cloref<int><int>(_, seen(1), lam (s, x) => s * 2 + seen(x))",
            "total(_, 0)",
            "summed(_)",
            "stream_length<int>(_)",
            "stream_nth_exn<int>(_, 2)",
            "list_vt2t(stream_take_exn<int>(_, 3))",
            "list_vt2t(stream2list_vt<int>(stream_takeLte<int>(_, 3)))",
            "let val twice = _ in total(twice, 0) + total(twice, 1) end",
        ],
    ),
    "stream_vt": (
        ["upto_vt(~3, 9)", "streamize_intrange_lr(0, 7)", "upto_vt(5, 5)"],
        [
            "stream_vt_map_fun<int><int>(_, lam x => seen(x * k - 4))",
            "stream_vt_map_fun<int><int>(_, lam x => small(x * x))",
            "stream_vt_filter_fun<int>(_, lam x => seen(x) % 3 != 0)",
            "stream_vt_imap_fun<int><int>(_, lam (i, x) => i * x)",
            "stream_vt_mapopt_fun<int><int>(_, lam x => if x > 1 then Some_vt(x) else None_vt())",
            "stream_vt_takeLte<int>(_, 4)",
        ],
        [
            "stream_vt_foldleft_fun<int><int>(_, seen(1), lam (s, x) => s * 2 + seen(x))",
            "stream_vt_length<int>(_)",
            "stream_vt_nth_exn<int>(_, 2)",
            "list_vt2t(stream2list_vt<int>(_))",
        ],
    ),
    "list0": (
        ["list0_make_intrange(0, 8)", "list0_nil{int}()", "list0_tabulate<int>(5, lam i => i)"],
        [
            "list0_map<int><int>(_, lam x => seen(x * k - 4))",
            "list0_map<int><int>(_, lam x => small(x * x))",
            "list0_filter<int>(_, lam x => seen(x) % 3 != 0)",
            "list0_imap<int><int>(_, lam (i, x) => i * x)",
            "list0_mergesort<int>(_, lam (x, y) => y % 4 - x % 4)",
        ],
        [
            "list0_foldleft<int><int>(_, seen(1), lam (s, x) => s * 2 + seen(x))",
            "list0_ifoldleft<int><int>(_, 0, lam (s, i, x) => s + i * x)",
            "list0_exists<int>(_, lam x => seen(x) > 4)",
            "list0_skip_until<int>(_, lam x => x > 2)",
            "let val twice = _ in list0_forall<int>(twice, lam x => x < length(twice)) end",
            "list0_foldleft<int><cfun0(int)>(list0_map<int><cfun0(int)>(_, lam x => lam () => x),"
            " 0, lam (s, f) => s * 2 + f())",
        ],
    ),
}  # fmt: skip
ORDERS = [
    "compare(x.0, y.0)",
    "y.0 - x.0",
    "if x.0 < y.0 then ~1 else 1",
    "if x.0 >= y.0 then 0 else 1",
    "~compare(abs(x.0 - 2), abs(y.0 - 2))",
    "let val c = compare(y.0, x.0) in if c != 0 then c else compare(x.1, y.1) end",
    "if x.1 = y.1 then x.0 - y.0 else if x.1 < y.1 then 1 else ~1",
    "compare(x.2, y.2)",
    "if x.2 <= y.2 then ~1 else 1",
]
NO_ORDERS = ["x.0 - y.3", "x.0 - y.0 - 1", "seen(x.0) - y.0", "if x.0 = y.0 then 0 else 1"]


def pipelines(kind, seed, count):
    chance, (sources, stages, ends) = random.Random(seed), PIPELINES[kind]
    lines = []
    for number in range(count):
        code, named = chance.choice(sources), ""
        for index, stage in enumerate(chance.choices(stages, k=chance.randrange(4))):
            if chance.random() < 0.5:
                named, code = f'{named} val s{index} = {code} val () = print("|")', f"s{index}"
            code = re.sub(r"\b_\b", code, stage)
        code = re.sub(r"\b_\b", code, ends[number % len(ends)])
        lines.append(f"fn f{number} (k: int): void = let {named} in println!({code}) end")
        lines.append(f'val () = try f{number}(3) with ~Big(x) => println!("big", x)')
        lines[-1] += ' | ~StreamSubscriptExn() => println!("short")'
    return PRELUDE + "\n".join(lines) + "\nimplement main0 () = ()"


def sorts(orders):
    chance = random.Random(1)
    reals = ["0.5", "~2.0", "0.0 / 0.0", "7.0"]
    rows = [
        f'@({chance.randrange(4)}, "{chance.choice("abé")}", {chance.choice(reals)}, {n})'
        for n in range(14)
    ]
    calls = [f"show(list0_mergesort<row>(rows, lam (x, y) => {order}))" for order in orders]
    return f"""{PRELUDE}
        typedef row = @(int, string, double, int)
        val rows = g0ofg1_list($list{{row}}({", ".join(rows)}))
        fun show (xs: list0(row)): void =
          case+ xs of list0_nil() => println!() | list0_cons(x, xs) => (print!(x.3, " "); show(xs))
        implement main0 () = ({"; ".join(calls)})"""


OTHERS = f"""{PRELUDE}
fn attempt (f: () -<cloref1> int): void =
  try println!(f())
  with ~ArraySubscriptExn() => println!("array") | ~MatrixSubscriptExn() => println!("matrix")
fn subscripts (i: int): void = let
  val a = array0_tabulate<int>(i2sz(3), lam i => sz2i(i) + 1)
  val m = matrix0_tabulate<int>(i2sz(2), i2sz(3), lam (i, j) => sz2i(i * 3 + j))
  val (flat, rows, columns) = matrix0_get_refsize(m)
  val same = mtrxszref_make_matrixref(flat, rows, columns)
in
  attempt(lam () => (a[i] := a[i - 1] + a[a[0]]; a[0] + a[1] * a[2]));
  attempt(lam () => m[i, 0] + a[i + 1] + seen(m[0, i]));
  attempt(lam () => (same[1, i] := seen(9); m[1, 1] + same[i, 2]));
  fprint_matrix0<int>(stdout_ref, matrix0_copy<int>(m));
  println!(matrix0_ifoldleft<int><int>(m, 0, lam (s, i, j, x) => s * 2 + sz2i(i + j) * x))
end
fun digest {{n, i: nat}} (text: string(n), i: int(i), sum: int): int =
  if i < sz2i(strlen(text)) then digest(text, i + 1, sum * 3 + char2i(text[i])) else sum
fn spaces {{n: int}} (text: string(n)): void = let
  fun loop {{i: nat}} (i: int(i)): void =
    if i < sz2i(strlen(text)) then
      ((if text[i] != ' ' then print!(text[i] > 'a', isalpha(text[i]))); loop(i + 1))
in loop(0) end
fn letters (text: string): void = (
  let val text = g1ofg0(text) prval () = lemma_string_param(text) in
    println!(digest(text, 0, 0)); spaces(text)
  end;
  println!(string_foldleft<int>(text, 0, lam (s, c) => if c = ' ' then s else s * 3 + char2i(c)));
  println!(string_foldleft<int>(text, 0, lam (s, c) => if isalpha(c) || c < 'a' then s + 1 else s));
  string_iforeach(text, lam (i, c) => print!(i, char2int0(c), ";"));
  println!(string_exists(text, lam c => c > 'x')))
implement main0 () = let
  val xs = list_mergesort<int>($list{{int}}(3, 1, 2))
  val () = list_vt_foreach_cloref<int>(xs, lam x => x := x * 2)
  val ys = list_vt_map_cloref<int><int>(xs, lam x => x + 1)
in
  println!(list_vt_foldleft_cloref<int><int>(ys, 0, lam (s, x) => s * 10 + x)); free(xs); free(ys);
  (6).foreach()(lam i => subscripts(i - 2));
  println!(matrix0_get_ncol(matrix0_make_elt<int>(0, 4, 0)));
  letters("a b"); letters("zé\\377"); letters("")
end"""


def built(write, text):
    """The program's Python, once it is known to print what the evaluator does."""
    source = write("p.dats", text)
    ran = datsc("run", "p.dats")
    assert (ran.status, ran.stderr) == (0, "")
    assert f"\n{ran.stdout}---" in datsc("explore", "p.dats").stdout
    assert datsc("build", "p.dats").status == 0
    return source.with_suffix(".py").read_text("utf-8")


@pytest.mark.parametrize("kind", PIPELINES)
def test_random_pipelines(write, kind):
    built(write, pipelines(kind, 0, 14))


def test_orders_that_compare_keys(write):
    assert "_merge_sort" not in built(write, sorts(ORDERS))


def test_orders_that_do_more(write):
    assert "by_keys" not in built(write, sorts(NO_ORDERS))


def test_a_lazy_value_with_other_cells_than_a_stream(write):
    text = """
        datatype cell = More of (int, lazy(cell)) | Last of (int, lazy(cell)) | Done | Broken
        fun down (n: int): lazy(cell) = $delay(
          if n = 0 then Broken() else if n = 2 then Last(n, down(n - 1)) else More(n, down(n - 1)))
        fun sum (xs: lazy(cell), s: int): int =
          case+ !xs of More(n, rest) => sum(rest, s + n) | _ => s
        fun from (n: int): stream(int) = $delay(stream_cons(n, from(n + 1)))
        implement main0 () = println!(sum(down(5), 0), stream_nth_exn(from(0), 3))"""
    built(write, text)


def test_subscripts_strings_and_linear_lists(write):
    code = built(write, OTHERS)
    assert "strings.codes" in code
    assert "strings.explode" not in code
    assert "strings.char_at" not in code


@pytest.mark.parametrize(
    ("kind", "absent"), [("stream", "force"), ("stream_vt", "(True)"), ("list0", "chain")]
)
def test_a_map_a_filter_and_a_fold_make_no_node(write, kind, absent):
    sources, stages, ends = PIPELINES[kind]
    code = sources[-1]
    for stage in (stages[0], stages[2], ends[0]):
        code = re.sub(r"\b_\b", code, stage)
    text = f"{PRELUDE}fn f (k: int): int = {code}\nimplement main0 () = println!(f(3))"
    assert absent not in re.search(r"\ndef f\(.*?\n\n\n", built(write, text), re.DOTALL)[0]
