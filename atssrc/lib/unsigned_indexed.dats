// Unsigned integers and sizes whose types track their values. They never wrap.

// No unsigned integer is negative.
extern praxi lemma_g1uint_param {k: tkind} {i: int} (x: g1uint(k, i)): [i >= 0] void

// Forgets an index, or names an unknown one.
extern castfn g0ofg1_uint {k: tkind} {i: int} (x: g1uint(k, i)):<> g0uint(k)
extern castfn g1ofg0_uint {k: tkind} (x: g0uint(k)):<> [i: nat] g1uint(k, i)
overload g0ofg1 with g0ofg1_uint
overload g1ofg0 with g1ofg0_uint

// Arithmetic.
extern fun g1uint_add {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> g1uint(k, i + j) = "prim#add"
extern fun g1uint_sub {k: tkind} {i, j: int | i >= j}
  (x: g1uint(k, i), y: g1uint(k, j)):<> g1uint(k, i - j) = "prim#sub"
extern fun g1uint_mul {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> g1uint(k, i * j) = "prim#mul"
extern fun g1uint_div {k: tkind} {i, j: int | j > 0}
  (x: g1uint(k, i), y: g1uint(k, j)):<> [q: nat | q == ndiv(i, j)] g1uint(k, q) = "prim#ndiv"
extern fun g1uint_mod {k: tkind} {i, j: int | j > 0}
  (x: g1uint(k, i), y: g1uint(k, j)):<> [r: nat | r == i mod j] g1uint(k, r) = "prim#nmod"
extern fun g1uint_max {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> g1uint(k, max(i, j)) = "prim#max"
extern fun g1uint_min {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> g1uint(k, min(i, j)) = "prim#min"
overload + with g1uint_add of 20
overload - with g1uint_sub of 20
overload * with g1uint_mul of 20
overload / with g1uint_div of 20
overload mod with g1uint_mod of 20
overload max with g1uint_max of 20
overload min with g1uint_min of 20

// One more, one less, and half.
fn g1uint_succ {k: tkind} {i: int} (x: g1uint(k, i)):<> g1uint(k, i + 1) = x + _unsigned{k}(1)
fn g1uint_pred {k: tkind} {i: pos} (x: g1uint(k, i)):<> g1uint(k, i - 1) = x - _unsigned{k}(1)
fn g1uint_half {k: tkind} {i: int} (x: g1uint(k, i)):<> g1uint(k, i / 2) =
  let prval () = lemma_g1uint_param(x) in x / _unsigned{k}(2) end
overload succ with g1uint_succ of 10
overload pred with g1uint_pred of 10
overload half with g1uint_half of 10

// Twice the number.
fn g1uint_double {k: tkind} {i: int} (x: g1uint(k, i)):<> g1uint(k, 2 * i) = x + x
overload double with g1uint_double

// A product, a quotient or a remainder, with the proof that it is one.
fn g1uint_mul2 {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> [p: int] (MUL(i, j, p) | g1uint(k, p)) =
  (mul_make{i, j}() | x * y)
fn g1uint_div2 {k: tkind} {i: int; j: pos}
  (x: g1uint(k, i), y: g1uint(k, j)):<> [q, r: nat | r < j] (DIVMOD(i, j, q, r) | g1uint(k, q)) =
  let prval () = lemma_g1uint_param(x) in (_divmod_make{i, j}() | x / y) end
fn g1uint_mod2 {k: tkind} {i: int; j: pos}
  (x: g1uint(k, i), y: g1uint(k, j)):<> [q, r: nat | r < j] (DIVMOD(i, j, q, r) | g1uint(k, r)) =
  let prval () = lemma_g1uint_param(x) in (_divmod_make{i, j}() | g1uint_mod(x, y)) end

// Arithmetic on a size and an int.
extern fun add_size1_int1 {i, j: int | i + j >= 0}
  (x: size_t(i), y: int(j)):<> size_t(i + j) = "prim#add"
extern fun add_int1_size1 {i, j: int | i + j >= 0}
  (x: int(i), y: size_t(j)):<> size_t(i + j) = "prim#add"
extern fun sub_size1_int1 {i, j: int | i >= j}
  (x: size_t(i), y: int(j)):<> size_t(i - j) = "prim#sub"
extern fun mul_size1_int1 {i, j: int | j >= 0}
  (x: size_t(i), y: int(j)):<> size_t(i * j) = "prim#mul"
extern fun mul_int1_size1 {i, j: int | i >= 0}
  (x: int(i), y: size_t(j)):<> size_t(i * j) = "prim#mul"
overload + with add_size1_int1 of 22
overload + with add_int1_size1 of 22
overload - with sub_size1_int1 of 22
overload * with mul_size1_int1 of 22
overload * with mul_int1_size1 of 22

// Comparisons.
extern fun g1uint_lt {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> bool(i < j) = "prim#lt"
extern fun g1uint_lte {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> bool(i <= j) = "prim#le"
extern fun g1uint_gt {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> bool(i > j) = "prim#gt"
extern fun g1uint_gte {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> bool(i >= j) = "prim#ge"
extern fun g1uint_eq {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> bool(i == j) = "prim#eq"
extern fun g1uint_neq {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: g1uint(k, j)):<> bool(i != j) = "prim#ne"
overload < with g1uint_lt of 20
overload <= with g1uint_lte of 20
overload > with g1uint_gt of 20
overload >= with g1uint_gte of 20
overload = with g1uint_eq of 20
overload != with g1uint_neq of 20
overload <> with g1uint_neq of 20

// Comparisons with an int.
extern fun lt_g1uint_int {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: int(j)):<> bool(i < j) = "prim#lt"
extern fun lte_g1uint_int {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: int(j)):<> bool(i <= j) = "prim#le"
extern fun gt_g1uint_int {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: int(j)):<> bool(i > j) = "prim#gt"
extern fun gte_g1uint_int {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: int(j)):<> bool(i >= j) = "prim#ge"
extern fun eq_g1uint_int {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: int(j)):<> bool(i == j) = "prim#eq"
extern fun neq_g1uint_int {k: tkind} {i, j: int}
  (x: g1uint(k, i), y: int(j)):<> bool(i != j) = "prim#ne"
overload < with lt_g1uint_int of 20
overload <= with lte_g1uint_int of 20
overload > with gt_g1uint_int of 20
overload >= with gte_g1uint_int of 20
overload = with eq_g1uint_int of 20
overload != with neq_g1uint_int of 20
overload <> with neq_g1uint_int of 20

// Comparisons with zero.
fn g1uint_isgtz {k: tkind} {i: int} (x: g1uint(k, i)):<> bool(i > 0) = x > 0
fn g1uint_iseqz {k: tkind} {i: int} (x: g1uint(k, i)):<> bool(i == 0) = x = 0
fn g1uint_isneqz {k: tkind} {i: int} (x: g1uint(k, i)):<> bool(i != 0) = x != 0
overload isgtz with g1uint_isgtz of 10
overload iseqz with g1uint_iseqz of 10
overload isneqz with g1uint_isneqz of 10

// The sign of x - y.
fn g1uint_compare {k: tkind} {i, j: int} (x: g1uint(k, i), y: g1uint(k, j)):<> int(sgn(i - j)) =
  if x < y then ~1 else if x > y then 1 else 0
overload compare with g1uint_compare of 20
