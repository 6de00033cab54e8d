// C's mathematical functions. Outside its domain, a function gives a NaN.

// The constants e and pi.
#define M_E 2.718281828459045
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483

extern castfn _as_double {k: tkind} (x: g0float(k)): double

// Roots, exponentials and logarithms.
extern fun sqrt_double (x: double):<> double = "rt#libm.sqrt"
extern fun{a: t0p} sqrt (x: a):<> a
implement(k: tkind) sqrt<g0float(k)> (x) = g0f2f(sqrt_double(_as_double(x)))
extern fun cbrt_double (x: double):<> double = "rt#libm.cbrt"
extern fun{a: t0p} cbrt (x: a):<> a
implement(k: tkind) cbrt<g0float(k)> (x) = g0f2f(cbrt_double(_as_double(x)))
extern fun exp_double (x: double):<> double = "rt#libm.exp"
extern fun{a: t0p} exp (x: a):<> a
implement(k: tkind) exp<g0float(k)> (x) = g0f2f(exp_double(_as_double(x)))
extern fun log_double (x: double):<> double = "rt#libm.log"
extern fun{a: t0p} log (x: a):<> a
implement(k: tkind) log<g0float(k)> (x) = g0f2f(log_double(_as_double(x)))
extern fun log10_double (x: double):<> double = "rt#libm.log10"
extern fun{a: t0p} log10 (x: a):<> a
implement(k: tkind) log10<g0float(k)> (x) = g0f2f(log10_double(_as_double(x)))

// Trigonometry, in radians.
extern fun sin_double (x: double):<> double = "rt#libm.sin"
extern fun{a: t0p} sin (x: a):<> a
implement(k: tkind) sin<g0float(k)> (x) = g0f2f(sin_double(_as_double(x)))
extern fun cos_double (x: double):<> double = "rt#libm.cos"
extern fun{a: t0p} cos (x: a):<> a
implement(k: tkind) cos<g0float(k)> (x) = g0f2f(cos_double(_as_double(x)))
extern fun tan_double (x: double):<> double = "rt#libm.tan"
extern fun{a: t0p} tan (x: a):<> a
implement(k: tkind) tan<g0float(k)> (x) = g0f2f(tan_double(_as_double(x)))
extern fun asin_double (x: double):<> double = "rt#libm.asin"
extern fun{a: t0p} asin (x: a):<> a
implement(k: tkind) asin<g0float(k)> (x) = g0f2f(asin_double(_as_double(x)))
extern fun acos_double (x: double):<> double = "rt#libm.acos"
extern fun{a: t0p} acos (x: a):<> a
implement(k: tkind) acos<g0float(k)> (x) = g0f2f(acos_double(_as_double(x)))
extern fun atan_double (x: double):<> double = "rt#libm.atan"
extern fun{a: t0p} atan (x: a):<> a
implement(k: tkind) atan<g0float(k)> (x) = g0f2f(atan_double(_as_double(x)))
extern fun sinh_double (x: double):<> double = "rt#libm.sinh"
extern fun{a: t0p} sinh (x: a):<> a
implement(k: tkind) sinh<g0float(k)> (x) = g0f2f(sinh_double(_as_double(x)))
extern fun cosh_double (x: double):<> double = "rt#libm.cosh"
extern fun{a: t0p} cosh (x: a):<> a
implement(k: tkind) cosh<g0float(k)> (x) = g0f2f(cosh_double(_as_double(x)))
extern fun tanh_double (x: double):<> double = "rt#libm.tanh"
extern fun{a: t0p} tanh (x: a):<> a
implement(k: tkind) tanh<g0float(k)> (x) = g0f2f(tanh_double(_as_double(x)))

// The whole number above, below, toward zero, or nearest.
extern fun ceil_double (x: double):<> double = "rt#libm.ceil"
extern fun{a: t0p} ceil (x: a):<> a
implement(k: tkind) ceil<g0float(k)> (x) = g0f2f(ceil_double(_as_double(x)))
extern fun floor_double (x: double):<> double = "rt#libm.floor"
extern fun{a: t0p} floor (x: a):<> a
implement(k: tkind) floor<g0float(k)> (x) = g0f2f(floor_double(_as_double(x)))
extern fun trunc_double (x: double):<> double = "rt#libm.trunc"
extern fun{a: t0p} trunc (x: a):<> a
implement(k: tkind) trunc<g0float(k)> (x) = g0f2f(trunc_double(_as_double(x)))
extern fun round_double (x: double):<> double = "rt#libm.nearest"
extern fun{a: t0p} round (x: a):<> a
implement(k: tkind) round<g0float(k)> (x) = g0f2f(round_double(_as_double(x)))

// Powers, remainders, extremes, and the angle of a point. fmax and fmin pass over a NaN.
extern fun pow_double (x: double, y: double):<> double = "rt#libm.power"
extern fun{a: t0p} pow (x: a, y: a):<> a
implement(k: tkind) pow<g0float(k)> (x, y) = g0f2f(pow_double(_as_double(x), _as_double(y)))
extern fun fmod_double (x: double, y: double):<> double = "rt#libm.fmod"
extern fun{a: t0p} fmod (x: a, y: a):<> a
implement(k: tkind) fmod<g0float(k)> (x, y) = g0f2f(fmod_double(_as_double(x), _as_double(y)))
fn fmax_double (x: double, y: double):<> double = if x >= y || y != y then x else y
extern fun{a: t0p} fmax (x: a, y: a):<> a
implement(k: tkind) fmax<g0float(k)> (x, y) = g0f2f(fmax_double(_as_double(x), _as_double(y)))
fn fmin_double (x: double, y: double):<> double = if x <= y || y != y then x else y
extern fun{a: t0p} fmin (x: a, y: a):<> a
implement(k: tkind) fmin<g0float(k)> (x, y) = g0f2f(fmin_double(_as_double(x), _as_double(y)))
extern fun atan2_double (x: double, y: double):<> double = "rt#libm.atan2"
extern fun{a: t0p} atan2 (x: a, y: a):<> a
implement(k: tkind) atan2<g0float(k)> (x, y) = g0f2f(atan2_double(_as_double(x), _as_double(y)))
