"""Indexed, linear code of any length. ATS2 accepts all but the sessions, for want of a library."""

from support import EXAMPLES

HEADER = '#include "share/atspre_staload.hats"\n'
ONE_LINE = HEADER + "implement main0 () = ()\n"

# Ten lines each. The constants differ, so that no two constraints are the same.
_FUNCTION = """\
fun insert{i} {{n: nat}} {{k: nat | k <= n}} .<n>.
  (xs: list_vt(int, n), k: int(k), room: int(n + {i} - k)): list_vt(int, n + 1) =
  if k = 0 then list_vt_cons({i}, xs)
  else let
    val+ ~list_vt_cons(x, rest) = xs
    val longer = insert{i}(rest, k - 1, room)
  in
    list_vt_cons(x + room, longer)
  end

"""
_STEPS = """\
  val xs = list_vt_cons{{int}}({i}, xs)
  val xs = list_vt_cons{{int}}(n, xs)
  val n = n + 2
  val x = item(xs, n - 1)
  val+ ~list_vt_cons(y, xs) = xs
  val n = n - 1
  val z = item(xs, {i})
  val xs = list_vt_cons{{int}}(x + y + z, xs)
  val+ ~list_vt_cons(_, xs) = xs
  val _ = item(xs, n - 1)
"""
_LONG_FUNCTION = """\
fun item {{n: int}} {{k: nat | k < n}} (xs: !list_vt(int, n), k: int(k)): int =
  let val+ list_vt_cons(x, rest) = xs in if k = 0 then x else item(rest, k - 1) end

fn long {{n: nat}} (xs: list_vt(int, n), n: int(n)): void = let
{steps}in
  list_vt_free<int>(xs)
end
"""


def many_functions(lines):
    return ONE_LINE + "".join(_FUNCTION.format(i=i) for i in range(lines // 10))


def sessions(lines):
    """Copies of the queue example, each with a protocol of its own."""
    copy = (EXAMPLES / "queue.dats").read_text().replace("implement main0 ()", "fun run (): void")
    return "".join(copy.replace("ssque", f"queue{n}") for n in range(lines // copy.count("\n")))


def one_function(lines):
    steps = "".join(_STEPS.format(i=i) for i in range(lines // 10))
    return ONE_LINE + _LONG_FUNCTION.format(steps=steps)
