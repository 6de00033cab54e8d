// Functors as functions of types; Yoneda's lemma; Church numerals.
#define ATS_DYNLOADFLAG 0
#define ATS_PACKNAME "BOOK.functors"
#include "share/atspre_staload.hats"
sortdef ftype = type -> type
typedef fmap(f: ftype) = {a,b:type} (a -<cloref1> b) -> f(a) -<cloref1> f(b)
datatype seq(a:type) = Nil of () | Cons of (a, seq(a))
datatype maybe(a:type) = Nothing | Just of a
datatype box = Box of int
extern val seq_map : fmap(seq)
implement seq_map{a,b}(f) = fix go(xs: seq(a)): seq(b) =<cloref1>
  case+ xs of Nil() => Nil() | Cons(x, xs) => Cons(f x, go xs)
extern fun maybe_map : fmap(maybe)
implement maybe_map(f) = lam(m) => case+ m of Nothing() => Nothing | Just(x) => Just(f(x))
typedef reader(r:type)(a:type) = r -<cloref1> a
extern fun reader_map{r:type} : fmap(reader(r))
implement reader_map{r}{a,b}(f) = lam(g) => lam(x) => f(g(x))
datatype coyo(f: ftype, r:type) = {a:type} Coyo of (a -<cloref1> r, f(a))
fn lift{f:ftype}{a:type}(x: f(a)): coyo(f, a) = Coyo{f,a}{a}(lam x => x, x)
fn lower{f:ftype}(map: fmap(f)): {a:type} coyo(f, a) -<cloref1> f(a) =
  lam(c) => let val+Coyo(g, x) = c in map(g)(x) end
fn coyo_map{f:ftype}{a,b:type}(h: a -<cloref1> b, c: coyo(f, a)): coyo(f, b) =
  case+ c of Coyo(g, x) => Coyo(lam x => h(g(x)), x)
typedef yoneda(f: ftype, a:type) = {r:type} (a -<cloref1> r) -<cloref1> f(r)
extern fun to_yoneda : {f:ftype} fmap(f) -> {a:type} f(a) -<cloref1> yoneda(f, a)
implement to_yoneda{f}(map) = lam(x) => lam(k) => map(k)(x)
fn of_yoneda{f:ftype}{a:type}(y: yoneda(f, a)): f(a) = y{a}(lam x => x)
fun show(xs: seq(box)): void =
  case+ xs of Nil() => print_newline() | Cons(Box(i), xs) => (print!(i, ";"); show(xs))
typedef church = {a:type} (a -<cloref1> a) -<cloref1> (a -<cloref1> a)
val zero: church = lam{a:type}(s: a -<cloref1> a) =<cloref1> lam(z: a) =<cloref1> z
fn next(n: church): church = lam(s) => lam(z) => s(n(s)(z))
fn mult(m: church, n: church): church = lam{a:type}(s: a -<cloref1> a) =<cloref1> m{a}(n{a}(s))
implement main0() = {
  val inc = lam(b: box): box =<cloref1> let val+Box(i) = b in Box(i+1) end
  val xs = Cons(Box 1, Cons(Box 2, Nil))
  val () = show(seq_map(inc)(xs))
  val () = show(lower{seq}(seq_map)(coyo_map{seq}{box,box}(inc, lift{seq}{box}(xs))))
  val () = show(of_yoneda{seq}{box}(to_yoneda{seq}(seq_map){box}(xs)))
  val-Just(Box(i)) = maybe_map{box,box}(inc)(Just(Box(41)))
  val three = next(next(next(zero)))
  val+Box(j) = mult(three, three){box}(inc)(Box(0))
  val () = println!(i, " ", j)
}
