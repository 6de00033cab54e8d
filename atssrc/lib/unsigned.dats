// Unsigned integers with no index. Each kind wraps at its width: a uint at 32 bits, a size_t at 64.

extern fun _uadd {k: tkind} (x: g0uint(k), y: g0uint(k)): g0uint(k) = "prim#add"
extern fun _usub {k: tkind} (x: g0uint(k), y: g0uint(k)): g0uint(k) = "prim#sub"
extern fun _umul {k: tkind} (x: g0uint(k), y: g0uint(k)): g0uint(k) = "prim#mul"
extern fun _ushl {k: tkind} (x: g0uint(k), n: int): g0uint(k) = "prim#shl"
extern fun _unot {k: tkind} (x: g0uint(k)): g0uint(k) = "prim#bnot"
extern castfn _unsigned {k: tkind} {i: nat} (x: int(i)):<> g1uint(k, i)
extern castfn _unwrapped {k, l: tkind} (x: g0int(k)):<> g0uint(l)
fn{k: tkind} _wrap (x: g0uint(k)): g0uint(k) = g0uint_land(x, _unsigned{k}(_all_ones<k>()))
extern fun{k: tkind} _all_ones (): Nat
implement{k} _all_ones () = 0xFFFFFFFFFFFFFFFF
implement _all_ones<uint_kind> () = 0xFFFFFFFF
implement _all_ones<usint_kind> () = 0xFFFF
implement _all_ones<uint16_kind> () = 0xFFFF
implement _all_ones<uint8_kind> () = 0xFF
implement _all_ones<uchar_kind> () = 0xFF
implement _all_ones<byte_kind> () = 0xFF

// The operations that wrap.
fn{k: tkind} g0uint_add (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = _wrap<k>(_uadd(x, y))
fn{k: tkind} g0uint_sub (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = _wrap<k>(_usub(x, y))
fn{k: tkind} g0uint_mul (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = _wrap<k>(_umul(x, y))
fn{k: tkind} g0uint_lsl (x: g0uint(k), n: intGte(0)):<> g0uint(k) = _wrap<k>(_ushl(x, n))
fn{k: tkind} g0uint_lnot (x: g0uint(k)):<> g0uint(k) = _wrap<k>(_unot(x))
fn{k: tkind} g0uint_succ (x: g0uint(k)):<> g0uint(k) = g0uint_add<k>(x, _unsigned{k}(1))
fn{k: tkind} g0uint_pred (x: g0uint(k)):<> g0uint(k) = g0uint_sub<k>(x, _unsigned{k}(1))
overload + with g0uint_add
overload - with g0uint_sub
overload * with g0uint_mul
overload << with g0uint_lsl
overload ~ with g0uint_lnot
overload lnot with g0uint_lnot
overload succ with g0uint_succ
overload pred with g0uint_pred

// The operations that cannot overflow.
extern fun g0uint_div {k: tkind} (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = "prim#ndiv"
extern fun g0uint_mod {k: tkind} (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = "prim#nmod"
extern fun g0uint_max {k: tkind} (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = "prim#max"
extern fun g0uint_min {k: tkind} (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = "prim#min"
extern fun g0uint_land {k: tkind} (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = "prim#band"
extern fun g0uint_lor {k: tkind} (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = "prim#bor"
extern fun g0uint_lxor {k: tkind} (x: g0uint(k), y: g0uint(k)):<> g0uint(k) = "prim#bxor"
extern fun g0uint_lsr {k: tkind} (x: g0uint(k), n: intGte(0)):<> g0uint(k) = "prim#shr"
overload / with g0uint_div
overload % with g0uint_mod
overload mod with g0uint_mod
overload max with g0uint_max
overload min with g0uint_min
overload land with g0uint_land
overload lor with g0uint_lor
overload lxor with g0uint_lxor
overload >> with g0uint_lsr
fn g0uint_half {k: tkind} (x: g0uint(k)):<> g0uint(k) = g0uint_lsr(x, 1)
overload half with g0uint_half

// Arithmetic on a size and a natural number.
extern fun add_size0_int1 (x: size_t, y: Nat):<> size_t = "prim#add"
extern fun add_int1_size0 (x: Nat, y: size_t):<> size_t = "prim#add"
extern fun mul_size0_int1 (x: size_t, y: Nat):<> size_t = "prim#mul"
extern fun mul_int1_size0 (x: Nat, y: size_t):<> size_t = "prim#mul"
overload + with add_size0_int1 of 11
overload + with add_int1_size0 of 11
overload * with mul_size0_int1 of 11
overload * with mul_int1_size0 of 11

// Comparisons.
extern fun g0uint_lt {k: tkind} (x: g0uint(k), y: g0uint(k)):<> bool = "prim#lt"
extern fun g0uint_lte {k: tkind} (x: g0uint(k), y: g0uint(k)):<> bool = "prim#le"
extern fun g0uint_gt {k: tkind} (x: g0uint(k), y: g0uint(k)):<> bool = "prim#gt"
extern fun g0uint_gte {k: tkind} (x: g0uint(k), y: g0uint(k)):<> bool = "prim#ge"
extern fun g0uint_eq {k: tkind} (x: g0uint(k), y: g0uint(k)):<> bool = "prim#eq"
extern fun g0uint_neq {k: tkind} (x: g0uint(k), y: g0uint(k)):<> bool = "prim#ne"
overload < with g0uint_lt
overload <= with g0uint_lte
overload > with g0uint_gt
overload >= with g0uint_gte
overload = with g0uint_eq
overload != with g0uint_neq
overload <> with g0uint_neq

// Comparisons with an int.
extern fun lt_g0uint_int {k: tkind} (x: g0uint(k), y: int):<> bool = "prim#lt"
extern fun lte_g0uint_int {k: tkind} (x: g0uint(k), y: int):<> bool = "prim#le"
extern fun gt_g0uint_int {k: tkind} (x: g0uint(k), y: int):<> bool = "prim#gt"
extern fun gte_g0uint_int {k: tkind} (x: g0uint(k), y: int):<> bool = "prim#ge"
extern fun eq_g0uint_int {k: tkind} (x: g0uint(k), y: int):<> bool = "prim#eq"
extern fun neq_g0uint_int {k: tkind} (x: g0uint(k), y: int):<> bool = "prim#ne"
overload < with lt_g0uint_int
overload <= with lte_g0uint_int
overload > with gt_g0uint_int
overload >= with gte_g0uint_int
overload = with eq_g0uint_int
overload != with neq_g0uint_int
overload <> with neq_g0uint_int

// Comparisons with zero.
fn g0uint_isgtz {k: tkind} (x: g0uint(k)):<> bool = x > 0
fn g0uint_iseqz {k: tkind} (x: g0uint(k)):<> bool = x = 0
fn g0uint_isneqz {k: tkind} (x: g0uint(k)):<> bool = x != 0
overload isgtz with g0uint_isgtz
overload iseqz with g0uint_iseqz
overload isneqz with g0uint_isneqz

// The sign of x - y.
fn g0uint_compare {k: tkind} (x: g0uint(k), y: g0uint(k)):<> int =
  if x < y then ~1 else if x > y then 1 else 0
overload compare with g0uint_compare
