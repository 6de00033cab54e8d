"""Each optimisation applies where it should, and leaves alone what it would change."""

import ast

import pytest

from support.command import datsc

SESSION = """
datasession tap() by chneg = | tap_add() of rcv(int) :: snd(int) :: tap() | tap_shut() of nil
exception Stop of ()
fun serve (ch: chpos(tap()), sum: int): void =
  case+ chanpos_tap(ch) of
  | chanpos_tap_add() => let val x = channel_recv(ch) in
      if x > 3 then $raise Stop() else (channel_send(ch, sum + x); serve(ch, sum + x)) end
  | chanpos_tap_shut() => channel_close(ch)
fn add (ch: !chneg(tap()), x: int): int = (
  channeg_tap_add(ch);
  channel_send(ch, x);
  channel_recv(ch))
fun drive (ch: chneg(tap()), i: int, n: int): void =
  if i < n then (println!(add(ch, i)); drive(ch, i + 1, n))
  else (channeg_tap_shut(ch); channel_close(ch))
fn f (n: int): void = drive(channeg_create{tap()}(llam (ch) => serve(ch, 0)), 0, n)
"""

# The source of `f`, a use of it, what that prints, and what its Python must and must not contain.
CASES = {
    "a local loop": (
        """fn f (n: int): int = let
          fun loop (i: int, sum: int): int = if i <= n then loop(i + 1, sum + i) else sum
        in loop(1, 0) end""",
        "f(4)",
        "10",
        ["for i in range(1, n + 1):"],
        ["def loop"],
    ),
    "a counter that is needed afterwards": (
        "fun f (i: int, n: int): int = if i < n then f(i + 2, n) else i",
        "f(0, 5)",
        "6",
        ["i += 2"],
        ["range"],
    ),
    "counters that stop on equality": (
        """fn f (n: int): int = let
          fun down (k: int, sum: int): int = if k = 0 then sum else down(k - 1, sum + k)
          fun up (i: int, sum: int): int = if i != n then up(i + 1, sum + i) else sum
          val first = down(n, 0)
        in up(0, first) end""",
        "f(3) + f(0)",
        "9",
        ["for k in range(n, 0, -1):", "for i in range(n):"],
        [],
    ),
    "counters that may start beyond their bounds": (
        """fn f (n: int): int = let
          fun down (k: int): int = if k = 0 then 0 else if k < ~5 then k else down(k - 1)
          fun up (i: int): int = if i = n then 0 else if i > 8 then i else up(i + 1)
        in down(n) + up(0) end""",
        "f(3) + f(~1)",
        "3",
        [],
        ["range"],
    ),
    "a counter that is a double": (
        "fun f (x: double, k: int): int = if x < 3 then f(x + 1, k + 1) else k",
        "f(0.5, 0)",
        "3",
        [],
        ["range"],
    ),
    "a for loop": (
        """fn f (n: int): int = let var i: int var sum: int = 0
        in for (i := n; i >= 0; i := i - 1) sum := sum + i; sum end""",
        "f(3)",
        "6",
        ["for i in range(n, -1, -1):"],
        [],
    ),
    "a for loop whose counter is read afterwards": (
        "fn f (n: int): int = let var i: int in for (i := 0; i < n; i := i + 1) (); i end",
        "f(3)",
        "3",
        [],
        ["range"],
    ),
    "a hook with an environment": (
        """fn f (n: int): int = let
          implement intrange_foreach$fwork<int> (i, sum) = sum := sum + i
          var sum: int = 0
          val _ = intrange_foreach_env<int>(0, n, sum)
        in sum end""",
        "f(5)",
        "10",
        ["for lo in range(n):", "sum += lo"],
        ["fwork", "[0]"],
    ),
    "a method that is given a lam": (
        """fn f (n: int): int = let val r = ref<int>(0)
        in n.foreach()(lam i => !r := !r + i); !r end""",
        "f(5)",
        "10",
        ["range(n)"],
        ["lambda", "closure"],
    ),
    "closures made in an expanded loop": (
        """fn f (): int = let
          typedef thunk = () -<cloref1> int
          fun loop (i: int, g: thunk): thunk =
            if i < 3 then loop(i + 1, lam () => 10 * g() + i) else g
          val g = loop(0, lam () => 7)
        in g() end""",
        "f()",
        "7012",
        [],
        ["def loop"],
    ),
    "signs that follow from the calls": (
        "fun f (n: int, sum: int): int = if n = 0 then sum else f(n - 1, sum + n / 2 + n % 3)",
        "f(4, 0)",
        "8",
        ["n // 2", "n % 3"],
        ["support"],
    ),
    "signs that one call spoils": (
        "fun f (n: int): int = n / 2 + n % 3",
        "f(7) + f(~7)",
        "0",
        ["support.quotient", "support.remainder"],
        [],
    ),
    "signs of a function that is used as a value": (
        "fun f (n: int): int = n / 2  val r = ref<int -> int>(f)",
        "f(7) + (!r)(~7)",
        "0",
        ["support.quotient"],
        [],
    ),
    "an exact division": (
        "fun f (n: int): int = if n % 4 = 0 then n / 4 else 0",
        "f(~8)",
        "-2",
        ["n // 4"],
        ["support"],
    ),
    "a test that NaN fails both ways": (
        "fun f (x: double, k: int): int = if x < 1.0 then k else if k > 2 then ~1 else f(x, k + 1)",
        "f(0.0 / 0.0, 0)",
        "-1",
        [],
        [">= 1.0"],
    ),
    "arguments that the body uses in another order": (
        """fn say (x: int): int = (print(x); x)
        fn less (x: int, y: int): int = y - x
        fun f (n: int): int = if n > 0 then less(say(1), say(2)) + f(n - 1) else 0""",
        "f(2)",
        "12122",
        [],
        ["less("],
    ),
    "a function that is applied to itself": (
        """datatype self = Self of ((self, int) -<cloref1> int)
        fn apply (s: self, n: int): int = let val Self(g) = s in g(s, n) end
        fn f (n: int): int =
          apply(Self(lam (s, k) => if k > 0 then 2 * apply(s, k - 1) else 1), n)""",
        "f(5)",
        "32",
        [],
        [],
    ),
}


def python_of(name):
    module = ast.parse(datsc("build", "f.dats", "-o", "-").stdout)
    return next(ast.unparse(node) for node in module.body if getattr(node, "name", "") == name)


@pytest.mark.parametrize("name", CASES)
def test_case(name, write):
    source, use, printed, wanted, unwanted = CASES[name]
    write("f.dats", f"{source}\nimplement main0 () = println!({use})\n")
    assert datsc("run", "f.dats") == (0, f"{printed}\n", "")
    if wanted or unwanted:
        code = python_of("f")
        assert [text for text in wanted if text not in code] == []
        assert [text for text in unwanted if text in code] == []


def test_a_helper_in_a_loop_costs_no_coroutine_and_sends_in_one_step(write):
    write("f.dats", SESSION + "implement main0 () = f(3)\n")
    assert "try_ask_both" in python_of("drive")
    assert "await add(" not in python_of("drive")


@pytest.mark.parametrize("channels", ["buffered", "sync"])
def test_a_failure_in_an_expanded_helper_keeps_its_line(channels, write):
    write("f.dats", SESSION + "implement main0 () = f(9)\n")
    status, output, errors = datsc("run", "--channels", channels, "f.dats")
    assert (status, output) == (1, "0\n1\n3\n6\n")
    assert [line.split(": ")[0] for line in errors.splitlines()] == ["f.dats:7", "f.dats:12"]


def test_a_failure_in_expanded_library_code_has_the_line_of_its_call(write):
    write(
        "f.dats",
        """fun sum (xs: arrszref(int), i: int): int =
          if i < 0 then 0 else
            xs[i + 1] + sum(xs, i - 1)
        implement main0 () = println!(sum(arrszref_make_elt<int>(i2sz(3), 1), 2))""",
    )
    assert datsc("run", "f.dats").stderr.startswith("f.dats:3: error: uncaught exception Array")
