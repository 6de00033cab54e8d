// Templates over numbers, and instances for types of our own.
#include "share/atspre_staload.hats"
extern fun{a:t@ype} gfact(n: int): a
implement{a} gfact(n) = let
  macdef gint = gnumber_int<a>
  fun loop(n: int, r: a): a = if n > 0 then loop(n-1, gmul_val_val<a>(gint(n), r)) else r
in loop(n, gint(1)) end
fun{a:t@ype} power(x: a, n: Nat): a = let
  val mul = gmul_val_val<a>
in
  if n = 0 then gnumber_int<a>(1)
  else if n mod 2 = 0 then power<a>(mul(x, x), half(n)) else mul(x, power(x, n-1))
end
typedef mat = @(int, int, int, int)
implement gnumber_int<mat>(i) = @(i, 0, 0, i)
implement gmul_val_val<mat>(x, y) =
  (x.0*y.0 + x.1*y.2, x.0*y.1 + x.1*y.3, x.2*y.0 + x.3*y.2, x.2*y.1 + x.3*y.3)
fun{tk:tkind} gcd(x: g0int(tk), y: g0int(tk)): g0int(tk) =
  if isneqz(y) then gcd<tk>(y, x mod y) else x
extern fun{a:t@ype} show(x: a): void
implement{a} show(_) = print "?"
implement show<int>(x) = print x
implement show<bool>(x) = print(x)
implement(a:t@ype) show<List0(a)>(xs) = let
  fun loop(xs: List0(a)): void =
    case+ xs of list_nil() => () | list_cons(x, xs) => (show<a>(x); print ";"; loop(xs))
in print "["; loop(xs); print "]" end
extern fun{a:t@ype} tally$term(i: int): a
fun{a:t@ype} tally(n: int): a =
  if n > 0 then gadd_val_val<a>(tally<a>(n-1), tally$term<a>(n)) else gnumber_int<a>(0)
implement main0() = {
  val () = println!(gfact<int>(10), " ", gfact<double>(20), " ", gfact<lint>(15))
  val m = power<mat>(@(1, 1, 1, 0), 20)
  val () = println!(m.1, " ", power<double>(1.5, 4), " ", gcd(84L, 36L))
  val () = (show<List0(int)>($list{int}(1, 2, 3)); show<string>(""))
  val () = (show<char>('c'); show<bool>(true); print_newline())
  val a = tally<int>(10) where { implement tally$term<int>(i) = i * i }
  val b = let implement tally$term<double>(i) = 1.0 / (a + i) in tally<double>(3) end
  val () = println!(a, " ", b)
}
