// A functor as a function between records of closures.
#include "share/atspre_staload.hats"
typedef ring(a:t@ype) = '{
  ofint= int -> a
, show= (FILEref, a) -> void
, add= (a, a) -> a, mul= (a, a) -> a
, div= (a, a) -> a, rem= (a, a) -> a
, cmp= (a, a) -> int
}
abst@ype rat(a:t@ype) = (a, a)
typedef field(a:t@ype) = '{
  make= (a, a) -<cloref1> rat a
, show= (FILEref, rat a) -<cloref1> void
, add= (rat a, rat a) -<cloref1> rat a
, mul= (rat a, rat a) -<cloref1> rat a
}
exception Denominator
extern fun{a:t@ype} fractions(r: ring a): field a
local
assume rat(a:t@ype) = (a, a)
in
implement{a}
fractions(r) = let
  macdef + (x, y) = r.add(,(x), ,(y))
  macdef * (x, y) = r.mul(,(x), ,(y))
  macdef / (x, y) = r.div(,(x), ,(y))
  macdef mod (x, y) = r.rem(,(x), ,(y))
  macdef iszero(x) = (r.cmp(,(x), r.ofint 0) = 0)
  fun gcd(x: a, y: a):<cloref1> a = if iszero(y) then x else gcd(y, x mod y)
  fn make(p: a, q: a):<cloref1> rat a =
    if iszero(q) then $raise Denominator else let val g = gcd(p, q) in (p / g, q / g) end
in '{
  make= make
, show= lam(out, x) => (r.show(out, x.0); fprint(out, "/"); r.show(out, x.1))
, add= lam(x, y) => make(x.0 * y.1 + x.1 * y.0, x.1 * y.1)
, mul= lam(x, y) => make(x.0 * y.0, x.1 * y.1)
} end
end
val ints = '{
  ofint= lam(i) => i
, show= lam(out, x) => $effmask_all(fprint_int(out, x))
, add= lam(x, y) => x + y, mul= lam(x, y) => x * y
, div= lam(x, y) => x / y, rem= lam(x, y) => op mod(x, y)
, cmp= lam(x, y) => compare(x, y)
} : ring(int)
implement main0() = {
  val Q = fractions<int>(ints)
  fun harmonic(n: int):<cloref1> rat(int) =
    if n > 0 then Q.add(Q.make(1, n), harmonic(n-1)) else Q.make(0, 1)
  val () = Q.show(stdout_ref, Q.mul(harmonic(8), Q.make(2, 3)))
  val () = try ignoret(Q.make(1, 0)) with ~Denominator() => println!(" no")
}
