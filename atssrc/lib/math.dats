// C's mathematical functions. Outside its domain, a function gives a NaN.

// The constants e and pi.
#define M_E 2.718281828459045
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483

// Roots, exponentials and logarithms.
extern fun sqrt_double (x: double):<> double = "rt#libm.sqrt"
extern fun{a: t0p} sqrt (x: a):<> a
implement sqrt<double> (x) = sqrt_double(x)
extern fun cbrt_double (x: double):<> double = "rt#libm.cbrt"
extern fun{a: t0p} cbrt (x: a):<> a
implement cbrt<double> (x) = cbrt_double(x)
extern fun exp_double (x: double):<> double = "rt#libm.exp"
extern fun{a: t0p} exp (x: a):<> a
implement exp<double> (x) = exp_double(x)
extern fun log_double (x: double):<> double = "rt#libm.log"
extern fun{a: t0p} log (x: a):<> a
implement log<double> (x) = log_double(x)
extern fun log10_double (x: double):<> double = "rt#libm.log10"
extern fun{a: t0p} log10 (x: a):<> a
implement log10<double> (x) = log10_double(x)

// Trigonometry, in radians.
extern fun sin_double (x: double):<> double = "rt#libm.sin"
extern fun{a: t0p} sin (x: a):<> a
implement sin<double> (x) = sin_double(x)
extern fun cos_double (x: double):<> double = "rt#libm.cos"
extern fun{a: t0p} cos (x: a):<> a
implement cos<double> (x) = cos_double(x)
extern fun tan_double (x: double):<> double = "rt#libm.tan"
extern fun{a: t0p} tan (x: a):<> a
implement tan<double> (x) = tan_double(x)
extern fun asin_double (x: double):<> double = "rt#libm.asin"
extern fun{a: t0p} asin (x: a):<> a
implement asin<double> (x) = asin_double(x)
extern fun acos_double (x: double):<> double = "rt#libm.acos"
extern fun{a: t0p} acos (x: a):<> a
implement acos<double> (x) = acos_double(x)
extern fun atan_double (x: double):<> double = "rt#libm.atan"
extern fun{a: t0p} atan (x: a):<> a
implement atan<double> (x) = atan_double(x)
extern fun sinh_double (x: double):<> double = "rt#libm.sinh"
extern fun{a: t0p} sinh (x: a):<> a
implement sinh<double> (x) = sinh_double(x)
extern fun cosh_double (x: double):<> double = "rt#libm.cosh"
extern fun{a: t0p} cosh (x: a):<> a
implement cosh<double> (x) = cosh_double(x)
extern fun tanh_double (x: double):<> double = "rt#libm.tanh"
extern fun{a: t0p} tanh (x: a):<> a
implement tanh<double> (x) = tanh_double(x)

// The whole number above, below, toward zero, or nearest.
extern fun ceil_double (x: double):<> double = "rt#libm.ceil"
extern fun{a: t0p} ceil (x: a):<> a
implement ceil<double> (x) = ceil_double(x)
extern fun floor_double (x: double):<> double = "rt#libm.floor"
extern fun{a: t0p} floor (x: a):<> a
implement floor<double> (x) = floor_double(x)
extern fun trunc_double (x: double):<> double = "rt#libm.trunc"
extern fun{a: t0p} trunc (x: a):<> a
implement trunc<double> (x) = trunc_double(x)
extern fun round_double (x: double):<> double = "rt#libm.nearest"
extern fun{a: t0p} round (x: a):<> a
implement round<double> (x) = round_double(x)

// Powers, remainders, extremes, and the angle of a point.
extern fun pow_double (x: double, y: double):<> double = "rt#libm.power"
extern fun{a: t0p} pow (x: a, y: a):<> a
implement pow<double> (x, y) = pow_double(x, y)
extern fun fmod_double (x: double, y: double):<> double = "rt#libm.fmod"
extern fun{a: t0p} fmod (x: a, y: a):<> a
implement fmod<double> (x, y) = fmod_double(x, y)
extern fun fmax_double (x: double, y: double):<> double = "prim#max"
extern fun{a: t0p} fmax (x: a, y: a):<> a
implement fmax<double> (x, y) = fmax_double(x, y)
extern fun fmin_double (x: double, y: double):<> double = "prim#min"
extern fun{a: t0p} fmin (x: a, y: a):<> a
implement fmin<double> (x, y) = fmin_double(x, y)
extern fun atan2_double (x: double, y: double):<> double = "rt#libm.atan2"
extern fun{a: t0p} atan2 (x: a, y: a):<> a
implement atan2<double> (x, y) = atan2_double(x, y)
