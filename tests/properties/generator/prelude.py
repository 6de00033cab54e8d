"""The functions that generated programs call.

Arithmetic is called by name: loading the overloads of operators would double the checker's work.
"""

import re

_ALWAYS = """\
vtypedef job = int -<lincloptr1> int
typedef work = int -<cloref1> int
datavtype box(a: vt@ype) = Box of (a, int)
exception Oops of ()
fn mix (a: int, b: int): int = g0int_succ_int(g0int_add_int(g0int_mul_int(a, 31), b) mod 1009)
fn same {n: int} (a: int(n), b: int(n)): void = assertloc(g0int_eq_int(a, b))
fn divides (d: int, a: int): bool = g0int_eq_int(a mod d, 0)
fn show (who: string, a: int): void = (print_string(who); print_int(a); print_newline())
"""
CALL = "fn call (f: job, a: int): int = f(a)\n"
# The evaluator runs no Python, so it gets a model. The argument is -1, 0 or 1.
PYTHON = 'extern fun root (a: int): int = "py#math.isqrt"\n'
MODEL_OF_PYTHON = (
    'fn root (a: int): int = if g0int_lt_int(a, 0) then $raise PythonError("", "") else a\n'
)

# Each holds a linear value while it calls `f`, in a shape that the back end treats differently.
CARRIERS = {
    "once<T>": """\
fn{t: vt@ype} once (x: t, f: work, n: int, a: int): @(t, int) = @(x, f(mix(a, n)))
""",
    "again{T}": """\
fun again {t: vt@ype} (x: t, f: work, n: int, a: int): @(t, int) =
  if g0int_eq_int(n, 0) then @(x, a) else again{t}(x, f, g0int_pred_int(n), f(a))
""",
    "ping{T}": """\
fun ping {t: vt@ype} (x: t, f: work, n: int, a: int): @(t, int) =
  if g0int_eq_int(n, 0) then @(x, a) else pong{t}(f(a), g0int_pred_int(n), f, x)
and pong {t: vt@ype} (a: int, n: int, f: work, x: t): @(t, int) = ping{t}(x, f, n, f(a))
""",
    "deep{T}": """\
fun deep {t: vt@ype} (x: t, f: work, n: int, a: int): @(t, int) =
  if g0int_eq_int(n, 0) then @(x, a) else let
    val @(x, a) = deep{t}(x, f, g0int_pred_int(n), f(a))
  in @(x, f(a)) end
""",
    "rounds<T>": """\
fn{t: vt@ype} rounds (x: t, f: work, n: int, a: int): @(t, int) = let
  var n: int = n
  var a: int = a
  val () = while (g0int_gt_int(n, 0)) (a := f(a); n := g0int_pred_int(n))
in @(x, a) end
""",
    "folded<T>": """\
fn{t: vt@ype} folded (x: t, f: work, n: int, a: int): @(t, int) =
  int_foldleft_cloref<@(t, int)>(n, @(x, a), lam (s, _) => let val @(x, a) = s in @(x, f(a)) end)
""",
    "hooked<T>": """\
extern fun{t: vt@ype} hooked$step (x: t, a: int): @(t, int)
fn{t: vt@ype} hooked (x: t, f: work, n: int, a: int): @(t, int) = let
  implement hooked$step<t> (x, a) = @(x, f(a))
in hooked$step<t>(x, f(n)) end
""",
    "relay{T}": """\
fun relay_from {t: vt@ype} (x: &t >> t?, f: work, n: int, a: int): @(t, int) =
  if g0int_eq_int(n, 0) then let val a = f(a) in @(x, a) end
  else let var next: t = x in relay_from{t}(next, f, g0int_pred_int(n), f(a)) end
fn relay {t: vt@ype} (x: t, f: work, n: int, a: int): @(t, int) =
  let var first: t = x in relay_from{t}(first, f, n, a) end
""",
}

_IF_USED = {
    "call": CALL,
    "root": PYTHON,
    "keep": "fn keep {t: vt@ype} (x: t, a: int): t = x\n",
    "keep_last": "fn keep_last {t: vt@ype} (a: int, x: t): t = x\n",
    "glance": "fn glance {t: vt@ype} (x: !t, a: int): int = mix(a, 4)\n",
    "stir": """\
fn stir {t: vt@ype} (x: &t >> _, a: int): void = let val y = x val _ = mix(a, 6) in x := y end
""",
    "idle": "fn idle (a: int): chneg(nil) = channeg_create{nil}(llam (c) => chanpos_close(c))\n",
    "join": "fn join {t: vt@ype} (c: chneg(nil), a: int, x: t): t = (channeg_close(c); x)\n",
    "among": """\
fn among {t: vt@ype} (x: t, a: int): list_vt(Option_vt(t), 3) =
  list_vt_cons(None_vt(), list_vt_cons(Some_vt(x), list_vt_cons(None_vt(), list_vt_nil())))
""",
    "only": """\
fun only {t: vt@ype} (xs: List_vt(Option_vt(t))): t =
  case- xs of
  | ~list_vt_cons(~None_vt(), rest) => only{t}(rest)
  | ~list_vt_cons(~Some_vt(x), ~list_vt_nil()) => x
  | ~list_vt_cons(first, ~list_vt_cons(~None_vt(), rest)) => only{t}(list_vt_cons(first, rest))
""",
    "pair": "fn pair (a: int): list(int, 2) = list_cons(a, list_cons(mix(a, 2), list_nil()))\n",
    "forward": """\
fn forward {s: type} (c: chneg(s), a: int): chneg(s) =
  channeg_create{s}(llam (d) => chanposneg_link(d, c))
""",
    "trip": "fn trip (a: int): void = if divides(1, a) then $raise Oops()\n",
    "risky": "fn risky (a: int): int = if divides(3, a) then $raise Oops() else mix(a, 3)\n",
    "attempt": """\
fn attempt (f: job, a: int): int = let
  val c = channeg_create{snd(int) :: nil}(llam (c) => (chanpos_send(c, f(a)); chanpos_close(c)))
  val x = channeg_send(c)
in
  channeg_close(c); x
end
""",
    "shared": """\
typedef deposit(k: type) = rcv(int) :: k
fn pay (c: chneg(ssshared(deposit)), f: job, a: int): void =
  (ssshared_take(c); channeg_recv(c, f(a)); ssshared_leave(c))
fn collect {k: type} (c: !chpos(deposit(k)) >> chpos(k), sum: int): int =
  g0int_add_int(sum, chanpos_recv(c))
fn shared (f: job, g: job, a: int): int = let
  val c = chanpos_create{ssshared(deposit)}(llam (c) =>
    (ssshared_fork(c, llam (d) => pay(d, f, a)); let val _ = g(a) in ssshared_leave(c) end))
in
  ssshared_serve{deposit}{int}(c, a, collect)
end
""",
    "echo": """\
fn echo (a: int): int = let
  val c = channeg_create{snd(int) :: nil}(llam (c) => (chanpos_send(c, a); chanpos_close(c)))
  val x = channeg_send(c)
in
  channeg_close(c); mix(x, 7)
end
""",
    **{name[: -len("<T>")]: text for name, text in CARRIERS.items()},
}


def with_prelude(code):
    words = set(re.findall(r"\w+", code))
    return _ALWAYS + "".join(text for name, text in _IF_USED.items() if name in words) + code
