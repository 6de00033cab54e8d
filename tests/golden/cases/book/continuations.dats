// Continuations, folds, a fixed point and parsers, all as closures.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
typedef cont(a:t@ype, r:t@ype) = a -<cloref1> r
fun{r:t@ype} kfact(n: int, k: cont(int, r)): r =
  if n > 0 then kfact<r>(n-1, lam(x) => k(n * x)) else k(1)
datatype tree(a:t@ype) = Tip | Bin of (tree a, a, tree a)
fun{a:t@ype}{b:t@ype} fold(t: tree(a), z: b, f: cfun(b, a, b, b)): b =
  case+ t of Tip() => z | Bin(l, x, r) => f(fold<a><b>(l, z, f), x, fold<a><b>(r, z, f))
fun{a:t@ype}{b:t@ype} map(t: tree(INV(a)), f: cfun1(a, b)): tree(b) =
  fold<a><tree(b)>(t, Tip(), lam(l, x, r) => Bin(l, f x, r))
fun build(lo: int, hi: int): tree(int) =
  if lo > hi then Tip else let val m = (lo+hi)/2 in Bin(build(lo, m-1), m, build(m+1, hi)) end
fn{a,b,c:t@ype} compose(f: b -<cloref1> c, g: a -<cloref1> b): a -<cloref1> c = lam x => f(g x)
fun{a,b:t@ype} Y(f: cfun(cfun(a, b), cfun(a, b))): cfun(a, b) = lam(x) => f(Y<a,b>(f))(x)
typedef parser(a:t@ype) = list0(char) -<cloref1> Option_vt(@(a, list0(char)))
fun sat(p: char -> bool): parser(char) = lam(cs) =>
  case+ cs of cons0(c, cs) when p(c) => Some_vt(@(c, cs)) | _ => None_vt()
fun{a:t@ype} many(p: parser(a)): parser(list0(a)) = lam cs =>
  case+ p(cs) of
  | ~None_vt() => Some_vt @(nil0, cs)
  | ~Some_vt(xcs) => let
      val-~Some_vt(@(xs, cs)) = many<a>(p)(xcs.1)
    in Some_vt @(cons0(xcs.0, xs), cs) end
fn derivative(f: cfun(double, double)): cfun(double, double) = let
  val h = 1E-6
in lam x => (f(x+h) - f(x)) / h end
fun newton(f: cfun(double, double), x: double): double =
  if abs(f x) < 1e-9 then x else newton(f, x - f(x) / derivative(f)(x))
implement main0() = {
  val () = kfact<void>(6, lam r => println!("6! = ", r))
  val t = map<int><double>(build(1, 10), lam i => 1.0 / i)
  val () = println!(fold<double><double>(t, 0.0, lam(l, x, r) => l + x + r))
  val fib = Y<int,int>(lam f => lam n => if n < 2 then n else f(n-1) + f(n-2))
  val () = println!(compose<int,int,bool>(lam x => x > 50, fib)(10))
  val-~Some_vt(r) = many<char>(sat(lam c => isdigit c))(string_explode("2024ad"))
  val () = println!(list0_foldleft<int><char>(r.0, 0, lam(n, c) => 10*n + (c - '0')), string_implode(r.1))
  val () = println!(newton(lam x => x*x - 2, 1.0))
}
