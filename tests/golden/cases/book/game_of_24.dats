// A lazy search for an expression that makes 24.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
(* ****** ****** *)
//
#staload UN = "prelude/SATS/unsafe.sats"
//
datatype expr =
  | EXPRval of (int)
  | EXPRbop of (char, expr, expr)
//
typedef exprs = list0(expr)
//
extern
fun
eval_expr : expr -> double
overload .value with eval_expr
extern
fun
fprint_expr : fprint_type(expr)
//
implement
eval_expr(e) =
(
case+ e of
| EXPRval(i) => g0i2f(i)
| EXPRbop('+', a, b) => a.value() + b.value()
| EXPRbop('-', a, b) => a.value() - b.value()
| EXPRbop('*', a, b) => a.value() * b.value()
| EXPRbop(_, a, b) => a.value() / b.value()
)
implement
fprint_expr
  (out, e) = let
  overload fprint with fprint_expr of 100
in
  case+ e of
  | EXPRval(i) => fprint(out, i)
  | EXPRbop(c, a, b) => fprint!(out, '\(', a, c, b, ')')
end
//
#define EPSILON 1E-8
#define :: list0_cons
#define nil list0_nil
//
fun
combine
(a: expr, b: expr): exprs = res where
{
  val res = g0ofg1($list{expr}(EXPRbop('+', a, b), EXPRbop('-', a, b), EXPRbop('*', a, b)))
  val res =
    (if abs(b.value()) > EPSILON then EXPRbop('/', a, b) :: res else res): exprs
}
//
fun
{a:t@ype}
picks(xs: list0(a)): list0($tup(a, list0(a))) =
case+ xs of
| nil() => nil()
| x :: xs =>
  $tup(x, xs) ::
  list0_map<$tup(a, list0(a))><$tup(a, list0(a))>
    (picks<a>(xs), lam(p) => $tup(p.0, x :: p.1))
//
fun
play(es: exprs): stream(expr) = $delay
(
case- es of
| e :: nil() =>
  if abs(e.value() - 24) < EPSILON then stream_sing(e) else stream_nil()
| _ :: _ => let
    val all = ref<list0(exprs)>(nil())
    val () =
    (picks<expr>(es)).foreach()
    (lam(p) =>
      (picks<expr>(p.1)).foreach()
      (lam(q) => (combine(p.0, q.0)).foreach()(lam(e) => all[] := (e :: q.1) :: all[])))
  in
    !(stream_concat(stream_map_cloref<exprs><stream(expr)>(elements(all[]), lam es => $effmask_all(play(es)))))
  end
) where
{
fun elements(xs: list0(exprs)): stream(exprs) =
  $delay(case+ xs of nil() => stream_nil() | x :: xs => stream_cons(x, elements(xs)))
}
//
implement
main0() = () where
{
val cards = list0_map<int><expr>(g0ofg1($list{int}(3, 3, 8, 8)), lam i => EXPRval i)
val-stream_cons(e, _) = !(play(cards))
val () = (fprint_expr(stdout_ref, e); println!(" = ", e.value()))
}
