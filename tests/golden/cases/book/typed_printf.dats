// A typed printf, and an evaluator with typed environments.
#include "share/atspre_staload.hats"
datatype format(type, type) =
| {r:type} End(r, r) of ()
| {f,r:type} Lit(f, r) of (string, format(f, r))
| {f,r:type} Int(int -<cloref1> f, r) of format(f, r)
| {f,r:type} Str(string -<cloref1> f, r) of format(f, r)
fun run{f,r:type}(fmt: format(f, r), k: () -<cloref1> r): f =
  case+ fmt of
  | End() => k()
  | Lit(s, rest) => (print s; run(rest, k))
  | Int(rest) => lam(i: int) =<cloref1> (print i; run(rest, k))
  | Str(rest) => lam(s: string) =<cloref1> (print s; run(rest, k))
datasort ctx = cnil | ccons of (type, ctx)
datatype index(ctx, type) =
| {g:ctx}{t:type} Here(ccons(t, g), t)
| {g:ctx}{t,u:type} There(ccons(u, g), t) of index(g, t)
datatype env(ctx) = Enil(cnil) | {g:ctx}{t:type} Econs(ccons(t, g)) of (t, env(g))
datatype exp(ctx, type) =
| {g:ctx}{t:type} Const(g, t) of (t)
| {g:ctx}{t:type} Var(g, t) of index(g, t)
| {g:ctx}{a,b:type} Lam(g, a -<cloref1> b) of exp(ccons(a, g), b)
| {g:ctx}{a,b:type} App(g, b) of (exp(g, a -<cloref1> b), exp(g, a))
fun fetch{g:ctx}{t:type}(i: index(g, t), e: env(g)): t =
  case+ i of
  | Here() => let val+Econs(x, _) = e in x end
  | There(i) => let val+Econs(_, e) = e in fetch(i, e) end
fun eval{g:ctx}{t:type}(x: exp(g, t), e: env(g)): t =
  case+ x of
  | Const(v) => v
  | Var(i) => fetch(i, e)
  | Lam{g}{a,b}(body) => lam(v: a): b =<cloref1> eval{ccons(a,g)}{b}(body, Econs(v, e))
  | App{g}{a,b}(f, y) => let val f = eval{g}{a -<cloref1> b}(f, e) in f(eval{g}{a}(y, e)) end
typedef S = string
implement main0() = {
  typedef F = int -<cloref1> S
  val fmt = Str{F,S}(Lit{F,S}(" is ", Int{S,S}(End{S}())))
  val done = run{S -<cloref1> F, S}(fmt, lam() => "!")("seven")(7)
  val () = println!(done)
  val K = Lam{cnil}{S, S -<cloref1> S}(Lam{ccons(S,cnil)}{S,S}(Var(There(Here))))
  val () = println!(eval{cnil}{S}(App(App(K, Const{cnil}{S}("first")), Const{cnil}{S}("second")), Enil))
}
