// More of C's mathematical functions. Loaded by libats/libc/SATS/math.sats.

// A float above every other.
#define INFINITY 1e999f

// Inverse hyperbolic functions.
extern fun asinh_double (x: double):<> double = "rt#libm.asinh"
extern fun{a: t0p} asinh (x: a):<> a
implement(k: tkind) asinh<g0float(k)> (x) = g0f2f(asinh_double(_as_double(x)))
extern fun acosh_double (x: double):<> double = "rt#libm.acosh"
extern fun{a: t0p} acosh (x: a):<> a
implement(k: tkind) acosh<g0float(k)> (x) = g0f2f(acosh_double(_as_double(x)))
extern fun atanh_double (x: double):<> double = "rt#libm.atanh"
extern fun{a: t0p} atanh (x: a):<> a
implement(k: tkind) atanh<g0float(k)> (x) = g0f2f(atanh_double(_as_double(x)))

// The amount by which x exceeds y, or zero.
fn fdim_double (x: double, y: double):<> double = if x <= y then 0.0 else x - y
extern fun{a: t0p} fdim (x: a, y: a):<> a
implement(k: tkind) fdim<g0float(k)> (x, y) = g0f2f(fdim_double(_as_double(x), _as_double(y)))

// Tests that give zero for no; isinf gives the sign of an infinity.
fn isnan_double (x: double):<> int = bool2int(x != x)
fn isinf_double (x: double):<> int = if abs(x) = 1e999 then compare(x, 0.0) else 0
fn isfinite_double (x: double):<> int = bool2int(abs(x) < 1e999)
extern fun{a: t0p} isnan (x: a):<> int
implement(k: tkind) isnan<g0float(k)> (x) = isnan_double(_as_double(x))
extern fun{a: t0p} isinf (x: a):<> int
implement(k: tkind) isinf<g0float(k)> (x) = isinf_double(_as_double(x))
extern fun{a: t0p} isfinite (x: a):<> int
implement(k: tkind) isfinite<g0float(k)> (x) = isfinite_double(_as_double(x))

// The greatest integer whose square, or cube, is at most n.
fn _root {n: nat} (n: int(n), degree: Nat): natLte(n) = let
  fun search (lo: natLte(n), hi: natLte(n)): natLte(n) =
    if lo >= hi then lo
    else let val middle = lo + ndiv(hi - lo + 1, 2) in
      if g0int_npow(middle, degree) <= n then search(middle, hi) else search(lo, middle - 1)
    end
in
  search(0, n)
end
fn intsqrt {n: nat} (n: int(n)): natLte(n) = _root(n, 2)
fn intcbrt {n: nat} (n: int(n)): natLte(n) = _root(n, 3)
