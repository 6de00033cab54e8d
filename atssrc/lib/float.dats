// Floating-point numbers. A float has single precision, and an ldouble that of a double.

// Arithmetic; a division by zero gives an infinity or a NaN.
extern fun g0float_neg {k: tkind} (x: g0float(k)):<> g0float(k) = "prim#neg"
extern fun g0float_abs {k: tkind} (x: g0float(k)):<> g0float(k) = "prim#abs"
extern fun g0float_add {k: tkind} (x: g0float(k), y: g0float(k)):<> g0float(k) = "prim#add"
extern fun g0float_sub {k: tkind} (x: g0float(k), y: g0float(k)):<> g0float(k) = "prim#sub"
extern fun g0float_mul {k: tkind} (x: g0float(k), y: g0float(k)):<> g0float(k) = "prim#mul"
extern fun g0float_div {k: tkind} (x: g0float(k), y: g0float(k)):<> g0float(k) = "prim#fdiv"
extern fun g0float_mod {k: tkind} (x: g0float(k), y: g0float(k)):<> g0float(k) = "rt#libm.fmod"
extern fun g0float_max {k: tkind} (x: g0float(k), y: g0float(k)):<> g0float(k) = "prim#max"
extern fun g0float_min {k: tkind} (x: g0float(k), y: g0float(k)):<> g0float(k) = "prim#min"
extern fun g0float_npow {k: tkind} (x: g0float(k), n: intGte(0)):<> g0float(k) = "rt#libm.power"
overload ~ with g0float_neg
overload neg with g0float_neg
overload abs with g0float_abs
overload + with g0float_add
overload - with g0float_sub
overload * with g0float_mul
overload / with g0float_div
overload % with g0float_mod
overload mod with g0float_mod
overload max with g0float_max
overload min with g0float_min
overload ** with g0float_npow

// Arithmetic with an int.
extern fun _add_double_int {k: tkind} (x: g0float(k), y: int): g0float(k) = "prim#add"
fn{k: tkind} add_double_int (x: g0float(k), y: int):<> g0float(k) =
  _rounded<k>(_add_double_int(x, y))
extern fun _add_int_double {k: tkind} (x: int, y: g0float(k)): g0float(k) = "prim#add"
fn{k: tkind} add_int_double (x: int, y: g0float(k)):<> g0float(k) =
  _rounded<k>(_add_int_double(x, y))
extern fun _sub_double_int {k: tkind} (x: g0float(k), y: int): g0float(k) = "prim#sub"
fn{k: tkind} sub_double_int (x: g0float(k), y: int):<> g0float(k) =
  _rounded<k>(_sub_double_int(x, y))
extern fun _sub_int_double {k: tkind} (x: int, y: g0float(k)): g0float(k) = "prim#sub"
fn{k: tkind} sub_int_double (x: int, y: g0float(k)):<> g0float(k) =
  _rounded<k>(_sub_int_double(x, y))
extern fun _mul_double_int {k: tkind} (x: g0float(k), y: int): g0float(k) = "prim#mul"
fn{k: tkind} mul_double_int (x: g0float(k), y: int):<> g0float(k) =
  _rounded<k>(_mul_double_int(x, y))
extern fun _mul_int_double {k: tkind} (x: int, y: g0float(k)): g0float(k) = "prim#mul"
fn{k: tkind} mul_int_double (x: int, y: g0float(k)):<> g0float(k) =
  _rounded<k>(_mul_int_double(x, y))
extern fun _div_double_int {k: tkind} (x: g0float(k), y: int): g0float(k) = "prim#fdiv"
fn{k: tkind} div_double_int (x: g0float(k), y: int):<> g0float(k) =
  _rounded<k>(_div_double_int(x, y))
extern fun _div_int_double {k: tkind} (x: int, y: g0float(k)): g0float(k) = "prim#fdiv"
fn{k: tkind} div_int_double (x: int, y: g0float(k)):<> g0float(k) =
  _rounded<k>(_div_int_double(x, y))
overload + with add_double_int
overload + with add_int_double
overload - with sub_double_int
overload - with sub_int_double
overload * with mul_double_int
overload * with mul_int_double
overload / with div_double_int
overload / with div_int_double

// One more, and one less.
fn g0float_succ {k: tkind} (x: g0float(k)):<> g0float(k) = x + 1
fn g0float_pred {k: tkind} (x: g0float(k)):<> g0float(k) = x - 1
overload succ with g0float_succ
overload pred with g0float_pred

// Comparisons.
extern fun g0float_lt {k: tkind} (x: g0float(k), y: g0float(k)):<> bool = "prim#lt"
extern fun g0float_lte {k: tkind} (x: g0float(k), y: g0float(k)):<> bool = "prim#le"
extern fun g0float_gt {k: tkind} (x: g0float(k), y: g0float(k)):<> bool = "prim#gt"
extern fun g0float_gte {k: tkind} (x: g0float(k), y: g0float(k)):<> bool = "prim#ge"
extern fun g0float_eq {k: tkind} (x: g0float(k), y: g0float(k)):<> bool = "prim#eq"
extern fun g0float_neq {k: tkind} (x: g0float(k), y: g0float(k)):<> bool = "prim#ne"
overload < with g0float_lt
overload <= with g0float_lte
overload > with g0float_gt
overload >= with g0float_gte
overload = with g0float_eq
overload != with g0float_neq
overload <> with g0float_neq

// Comparisons with an int.
extern fun lt_double_int {k: tkind} (x: g0float(k), y: int):<> bool = "prim#lt"
extern fun lte_double_int {k: tkind} (x: g0float(k), y: int):<> bool = "prim#le"
extern fun gt_double_int {k: tkind} (x: g0float(k), y: int):<> bool = "prim#gt"
extern fun gte_double_int {k: tkind} (x: g0float(k), y: int):<> bool = "prim#ge"
extern fun eq_double_int {k: tkind} (x: g0float(k), y: int):<> bool = "prim#eq"
extern fun neq_double_int {k: tkind} (x: g0float(k), y: int):<> bool = "prim#ne"
overload < with lt_double_int
overload <= with lte_double_int
overload > with gt_double_int
overload >= with gte_double_int
overload = with eq_double_int
overload != with neq_double_int
overload <> with neq_double_int
extern fun lt_int_double {k: tkind} (x: int, y: g0float(k)):<> bool = "prim#lt"
extern fun lte_int_double {k: tkind} (x: int, y: g0float(k)):<> bool = "prim#le"
extern fun gt_int_double {k: tkind} (x: int, y: g0float(k)):<> bool = "prim#gt"
extern fun gte_int_double {k: tkind} (x: int, y: g0float(k)):<> bool = "prim#ge"
extern fun eq_int_double {k: tkind} (x: int, y: g0float(k)):<> bool = "prim#eq"
extern fun neq_int_double {k: tkind} (x: int, y: g0float(k)):<> bool = "prim#ne"
overload < with lt_int_double
overload <= with lte_int_double
overload > with gt_int_double
overload >= with gte_int_double
overload = with eq_int_double
overload != with neq_int_double
overload <> with neq_int_double

// Comparisons with zero.
fn g0float_isltz {k: tkind} (x: g0float(k)):<> bool = x < 0
fn g0float_isltez {k: tkind} (x: g0float(k)):<> bool = x <= 0
fn g0float_isgtz {k: tkind} (x: g0float(k)):<> bool = x > 0
fn g0float_isgtez {k: tkind} (x: g0float(k)):<> bool = x >= 0
fn g0float_iseqz {k: tkind} (x: g0float(k)):<> bool = x = 0
fn g0float_isneqz {k: tkind} (x: g0float(k)):<> bool = x != 0
overload isltz with g0float_isltz
overload isltez with g0float_isltez
overload isgtz with g0float_isgtz
overload isgtez with g0float_isgtez
overload iseqz with g0float_iseqz
overload isneqz with g0float_isneqz

// The sign of x - y.
fn g0float_compare {k: tkind} (x: g0float(k), y: g0float(k)):<> int =
  if x < y then ~1 else if x > y then 1 else 0
overload compare with g0float_compare

// Arithmetic on floats, rounded to single precision.
extern fun _single (x: float): float = "rt#numbers.single"
extern fun{k: tkind} _rounded (x: g0float(k)): g0float(k)
implement{k} _rounded (x) = x
implement _rounded<float_kind> (x) = _single(x)
fn g0float_add_float (x: float, y: float):<> float = _single(g0float_add(x, y))
fn g0float_sub_float (x: float, y: float):<> float = _single(g0float_sub(x, y))
fn g0float_mul_float (x: float, y: float):<> float = _single(g0float_mul(x, y))
fn g0float_div_float (x: float, y: float):<> float = _single(g0float_div(x, y))
overload + with g0float_add_float of 1
overload - with g0float_sub_float of 1
overload * with g0float_mul_float of 1
overload / with g0float_div_float of 1
