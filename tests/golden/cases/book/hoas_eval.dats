// A typed evaluator on higher-order abstract syntax.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"
datasort ty = tint | tbool | tfun of (ty, ty) | tpair of (ty, ty)
infixr (->) =>>>
stadef =>>> = tfun
datatype term(ty) =
| Num(tint) of int
| Bool(tbool) of bool
| {a,b:ty} Lam(a =>>> b) of (term a -<cloref1> term b)
| {a,b:ty} App(b) of (term(tfun(a, b)), term(a))
| {a:ty} Fix(a) of (term(a) -<cloref1> term(a))
| {a:ty} If(a) of (term(tbool), term a, term a)
| {a,b:ty} Pair(tpair(a, b)) of (term a, term b)
| {a,b:ty} Fst(a) of term(tpair(a, b))
| Op(tint) of ((int, int) -> int, term tint, term tint)
| Zero(tbool) of (term(tint))
extern fun eval : {t:ty} term(t) -> term(t)
implement
eval(e) =
(
case+ e of
| App(f, x) => let val-Lam(f) = eval(f) in eval(f(eval(x))) end
| Fix(f) => eval(f(e))
| If(c, x, y) => let val-Bool(c) = eval c in if c then eval x else eval y end
| Pair(x, y) => Pair(eval x, eval y)
| Fst(p) => x where { val-Pair(x, _) = eval(p) }
| Op(f, x, y) => let val-Num x = eval x and Num y = eval y in Num(f(x, y)) end
| Zero(x) => (case- eval(x) of Num(0) => Bool(true) | Num _ => Bool(false))
| _ => e
)
fn times(x: term tint, y: term tint) = Op(lam(x, y) => x * y, x, y)
fn minus(x: term tint, y: term tint) = Op(lam(x, y) => x - y, x, y)
overload * with times
overload - with minus
val fact =
Fix{tfun(tint,tint)}(lam f => Lam(lam n => If(Zero n, Num 1, n * App(f, n - Num(1)))))
val twice =
Lam{tfun(tint,tint),tfun(tint,tint)}(lam(f) => Lam(lam(x) => App(f, App(f, x))))
datatype rep(type) =
| Rstring(string)
| {a:type} Rlist(List0(a)) of rep(a)
| {a,b:type} Rpair('(a, b)) of (rep a, rep b)
datatype expr(t@ype) =
| I(int) of int
| Bo(bool) of bool
| Plus(int) of (expr int, expr int)
| Less(bool) of (expr int, expr int)
| {a:t@ype} Cond(a) of (expr bool, expr a, expr a)
fun run_int(e: expr int): int =
  case- e of
  | I(i) => i | Plus(a, b) => run_int a + run_int b
  | Cond(c, a, b) => if run_bool c then run_int a else run_int b
and run_bool(e: expr bool): bool =
  case- e of Bo(b) => b | Less(a, b) => run_int(a) < run_int(b)
implement main0() = {
  val-Num(n) = eval(App(fact, Num(10)))
  val () = println!("10! = ", n)
  val-Num(n) = eval(Fst(Pair(App(App(twice, fact), Num(3)), Bool(true))))
  val () = println!("3!! = ", n)
  val () = println!(run_int(Cond(Less(I 1, I 2), Plus(I 3, I 4), I 0)))
}
