// Signed integers whose types track their values.

// Forgets an index, or names an unknown one.
extern castfn g0ofg1_int {k: tkind} {i: int} (x: g1int(k, i)):<> g0int(k)
extern castfn g1ofg0_int {k: tkind} (x: g0int(k)):<> [i: int] g1int(k, i)
overload g0ofg1 with g0ofg1_int
overload g1ofg0 with g1ofg0_int

// Arithmetic; division truncates toward zero.
extern fun g1int_neg {k: tkind} {i: int} (x: g1int(k, i)):<> g1int(k, ~i) = "prim#neg"
extern fun g1int_abs {k: tkind} {i: int} (x: g1int(k, i)):<> g1int(k, abs(i)) = "prim#abs"
extern fun g1int_add {k: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(k, j)):<> g1int(k, i + j) = "prim#add"
extern fun g1int_sub {k: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(k, j)):<> g1int(k, i - j) = "prim#sub"
extern fun g1int_mul {k: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(k, j)):<> g1int(k, i * j) = "prim#mul"
extern fun g1int_div {k: tkind} {i, j: int | j != 0}
  (x: g1int(k, i), y: g1int(k, j)):<> g1int(k, i / j) = "prim#idiv"
extern fun g1int_max {k: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(k, j)):<> g1int(k, max(i, j)) = "prim#max"
extern fun g1int_min {k: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(k, j)):<> g1int(k, min(i, j)) = "prim#min"
overload ~ with g1int_neg of 20
overload neg with g1int_neg of 20
overload abs with g1int_abs of 20
overload + with g1int_add of 20
overload - with g1int_sub of 20
overload * with g1int_mul of 20
overload / with g1int_div of 20
overload max with g1int_max of 20
overload min with g1int_min of 20

// Division and remainder of a natural number by a positive one.
extern fun g1int_ndiv {k, l: tkind} {i: nat; j: pos}
  (x: g1int(k, i), y: g1int(l, j)):<> g1int(k, ndiv(i, j)) = "prim#ndiv"
extern fun g1int_nmod {k, l: tkind} {i: nat; j: pos}
  (x: g1int(k, i), y: g1int(l, j)):<> g1int(l, nmod(i, j)) = "prim#nmod"
overload ndiv with g1int_ndiv of 20
overload nmod with g1int_nmod of 20
#define ndiv_g1int_int1 g1int_ndiv
#define nmod_g1int_int1 g1int_nmod

// One more, one less, and half.
fn g1int_succ {k: tkind} {i: int} (x: g1int(k, i)):<> g1int(k, i + 1) = x + _signed{k}(1)
fn g1int_pred {k: tkind} {i: int} (x: g1int(k, i)):<> g1int(k, i - 1) = x - _signed{k}(1)
fn g1int_half {k: tkind} {i: int} (x: g1int(k, i)):<> g1int(k, i / 2) = x / _signed{k}(2)
overload succ with g1int_succ of 10
overload pred with g1int_pred of 10
overload half with g1int_half of 10

// A product, a quotient or a remainder, with the proof that it is one.
fn g1int_mul2 {k: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(k, j)):<> [p: int] (MUL(i, j, p) | g1int(k, p)) =
  (mul_make{i, j}() | x * y)
fn g1int_ndiv2 {k: tkind} {i: nat; j: pos}
  (x: g1int(k, i), y: g1int(k, j)):<> [q, r: nat | r < j] (DIVMOD(i, j, q, r) | g1int(k, q)) =
  (_divmod_make{i, j}() | ndiv(x, y))
fn g1int_nmod2 {k: tkind} {i: nat; j: pos}
  (x: g1int(k, i), y: g1int(k, j)):<> [q, r: nat | r < j] (DIVMOD(i, j, q, r) | g1int(k, r)) =
  (_divmod_make{i, j}() | nmod(x, y))
fn nmod2_g1int_int1 {k: tkind} {i: nat; j: pos}
  (x: g1int(k, i), y: int(j)):<> [q, r: nat | r < j] (DIVMOD(i, j, q, r) | int(r)) =
  (_divmod_make{i, j}() | nmod(x, y))

// Comparisons.
extern fun g1int_lt {k, l: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(l, j)):<> bool(i < j) = "prim#lt"
extern fun g1int_lte {k, l: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(l, j)):<> bool(i <= j) = "prim#le"
extern fun g1int_gt {k, l: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(l, j)):<> bool(i > j) = "prim#gt"
extern fun g1int_gte {k, l: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(l, j)):<> bool(i >= j) = "prim#ge"
extern fun g1int_eq {k, l: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(l, j)):<> bool(i == j) = "prim#eq"
extern fun g1int_neq {k, l: tkind} {i, j: int}
  (x: g1int(k, i), y: g1int(l, j)):<> bool(i != j) = "prim#ne"
overload < with g1int_lt of 20
overload <= with g1int_lte of 20
overload > with g1int_gt of 20
overload >= with g1int_gte of 20
overload = with g1int_eq of 20
overload != with g1int_neq of 20
overload <> with g1int_neq of 20

// Comparisons with zero.
fn g1int_isltz {k: tkind} {i: int} (x: g1int(k, i)):<> bool(i < 0) = x < 0
fn g1int_isltez {k: tkind} {i: int} (x: g1int(k, i)):<> bool(i <= 0) = x <= 0
fn g1int_isgtz {k: tkind} {i: int} (x: g1int(k, i)):<> bool(i > 0) = x > 0
fn g1int_isgtez {k: tkind} {i: int} (x: g1int(k, i)):<> bool(i >= 0) = x >= 0
fn g1int_iseqz {k: tkind} {i: int} (x: g1int(k, i)):<> bool(i == 0) = x = 0
fn g1int_isneqz {k: tkind} {i: int} (x: g1int(k, i)):<> bool(i != 0) = x != 0
overload isltz with g1int_isltz of 10
overload isltez with g1int_isltez of 10
overload isgtz with g1int_isgtz of 10
overload isgtez with g1int_isgtez of 10
overload iseqz with g1int_iseqz of 10
overload isneqz with g1int_isneqz of 10

// The sign of x - y, or of x: ~1, 0 or 1.
fn g1int_compare {k, l: tkind} {i, j: int} (x: g1int(k, i), y: g1int(l, j)):<> int(sgn(i - j)) =
  if x < y then ~1 else if x > y then 1 else 0
fn g1int_sgn {k: tkind} {i: int} (x: g1int(k, i)):<> int(sgn(i)) = g1int_compare(x, 0)
overload compare with g1int_compare of 20
