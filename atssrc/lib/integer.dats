// Signed integers with no index. They are unbounded, whatever their kind.

// Arithmetic; division and remainder truncate toward zero.
extern fun g0int_neg {k: tkind} (x: g0int(k)):<> g0int(k) = "prim#neg"
extern fun g0int_abs {k: tkind} (x: g0int(k)):<> g0int(k) = "prim#abs"
extern fun g0int_add {k: tkind} (x: g0int(k), y: g0int(k)):<> g0int(k) = "prim#add"
extern fun g0int_sub {k: tkind} (x: g0int(k), y: g0int(k)):<> g0int(k) = "prim#sub"
extern fun g0int_mul {k: tkind} (x: g0int(k), y: g0int(k)):<> g0int(k) = "prim#mul"
extern fun g0int_div {k: tkind} (x: g0int(k), y: g0int(k)):<> g0int(k) = "prim#idiv"
extern fun g0int_mod {k: tkind} (x: g0int(k), y: g0int(k)):<> g0int(k) = "prim#imod"
extern fun g0int_max {k: tkind} (x: g0int(k), y: g0int(k)):<> g0int(k) = "prim#max"
extern fun g0int_min {k: tkind} (x: g0int(k), y: g0int(k)):<> g0int(k) = "prim#min"
overload ~ with g0int_neg
overload neg with g0int_neg
overload abs with g0int_abs
overload + with g0int_add
overload - with g0int_sub
overload * with g0int_mul
overload / with g0int_div
overload % with g0int_mod
overload mod with g0int_mod
overload max with g0int_max
overload min with g0int_min

// One more, one less, and half.
extern castfn _signed {k: tkind} {i: int} (x: int(i)):<> g1int(k, i)
fn g0int_succ {k: tkind} (x: g0int(k)):<> g0int(k) = g0int_add(x, _signed{k}(1))
fn g0int_pred {k: tkind} (x: g0int(k)):<> g0int(k) = g0int_sub(x, _signed{k}(1))
fn g0int_half {k: tkind} (x: g0int(k)):<> g0int(k) = g0int_div(x, _signed{k}(2))
overload succ with g0int_succ
overload pred with g0int_pred
overload half with g0int_half

// Shifts and powers.
extern fun g0int_asl {k: tkind} (x: g0int(k), n: intGte(0)):<> g0int(k) = "prim#shl"
extern fun g0int_asr {k: tkind} (x: g0int(k), n: intGte(0)):<> g0int(k) = "prim#shr"
extern fun g0int_npow {k: tkind} (x: g0int(k), n: intGte(0)):<> g0int(k) = "rt#numbers.power"
overload << with g0int_asl
overload >> with g0int_asr
overload ** with g0int_npow

// Comparisons.
extern fun g0int_lt {k, l: tkind} (x: g0int(k), y: g0int(l)):<> bool = "prim#lt"
extern fun g0int_lte {k, l: tkind} (x: g0int(k), y: g0int(l)):<> bool = "prim#le"
extern fun g0int_gt {k, l: tkind} (x: g0int(k), y: g0int(l)):<> bool = "prim#gt"
extern fun g0int_gte {k, l: tkind} (x: g0int(k), y: g0int(l)):<> bool = "prim#ge"
extern fun g0int_eq {k, l: tkind} (x: g0int(k), y: g0int(l)):<> bool = "prim#eq"
extern fun g0int_neq {k, l: tkind} (x: g0int(k), y: g0int(l)):<> bool = "prim#ne"
overload < with g0int_lt
overload <= with g0int_lte
overload > with g0int_gt
overload >= with g0int_gte
overload = with g0int_eq
overload != with g0int_neq
overload <> with g0int_neq

// Comparisons with zero.
fn g0int_isltz {k: tkind} (x: g0int(k)):<> bool = x < 0
fn g0int_isltez {k: tkind} (x: g0int(k)):<> bool = x <= 0
fn g0int_isgtz {k: tkind} (x: g0int(k)):<> bool = x > 0
fn g0int_isgtez {k: tkind} (x: g0int(k)):<> bool = x >= 0
fn g0int_iseqz {k: tkind} (x: g0int(k)):<> bool = x = 0
fn g0int_isneqz {k: tkind} (x: g0int(k)):<> bool = x != 0
overload isltz with g0int_isltz
overload isltez with g0int_isltez
overload isgtz with g0int_isgtz
overload isgtez with g0int_isgtez
overload iseqz with g0int_iseqz
overload isneqz with g0int_isneqz

// The sign of x - y, or of x: ~1, 0 or 1.
fn g0int_compare {k, l: tkind} (x: g0int(k), y: g0int(l)):<> int =
  if x < y then ~1 else if x > y then 1 else 0
fn g0int_sgn {k: tkind} (x: g0int(k)): Sgn = g1int_sgn(g1ofg0_int(x))
overload compare with g0int_compare
