// Booleans.

// The two values, by their long names.
val true_bool: bool(true) = true
val false_bool: bool(false) = false

// Forgets an index, or names an unknown one.
extern castfn g0ofg1_bool {b: bool} (x: bool(b)):<> bool
extern castfn g1ofg0_bool (x: bool):<> Bool
overload g0ofg1 with g0ofg1_bool
overload g1ofg0 with g1ofg0_bool

// Negation.
extern fun neg_bool0 (x: bool):<> bool = "prim#not"
overload ~ with neg_bool0
overload not with neg_bool0
extern fun neg_bool1 {b: bool} (x: bool(b)):<> bool(~b) = "prim#not"
overload ~ with neg_bool1 of 10
overload not with neg_bool1 of 10

// Or, and, and exclusive or. They evaluate both sides.
extern fun add_bool0_bool0 (x: bool, y: bool):<> bool = "prim#bor"
extern fun mul_bool0_bool0 (x: bool, y: bool):<> bool = "prim#band"
extern fun xor_bool0_bool0 (x: bool, y: bool):<> bool = "prim#ne"
overload + with add_bool0_bool0
overload * with mul_bool0_bool0
overload xor with xor_bool0_bool0
extern fun add_bool0_bool1 {q: bool} (x: bool, y: bool(q)):<> [p: bool] bool(p || q) = "prim#bor"
extern fun add_bool1_bool0 {p: bool} (x: bool(p), y: bool):<> [q: bool] bool(p || q) = "prim#bor"
extern fun mul_bool0_bool1 {q: bool} (x: bool, y: bool(q)):<> [p: bool] bool(p && q) = "prim#band"
extern fun mul_bool1_bool0 {p: bool} (x: bool(p), y: bool):<> [q: bool] bool(p && q) = "prim#band"
overload + with add_bool0_bool1 of 10
overload + with add_bool1_bool0 of 10
overload * with mul_bool0_bool1 of 10
overload * with mul_bool1_bool0 of 10
extern fun add_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p || q) = "prim#bor"
extern fun mul_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p && q) = "prim#band"
extern fun xor_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p != q) = "prim#ne"
overload + with add_bool1_bool1 of 20
overload * with mul_bool1_bool1 of 20
overload xor with xor_bool1_bool1 of 20

// Comparisons; false comes before true.
extern fun lt_bool0_bool0 (x: bool, y: bool):<> bool = "prim#lt"
extern fun lte_bool0_bool0 (x: bool, y: bool):<> bool = "prim#le"
extern fun gt_bool0_bool0 (x: bool, y: bool):<> bool = "prim#gt"
extern fun gte_bool0_bool0 (x: bool, y: bool):<> bool = "prim#ge"
extern fun eq_bool0_bool0 (x: bool, y: bool):<> bool = "prim#eq"
extern fun neq_bool0_bool0 (x: bool, y: bool):<> bool = "prim#ne"
overload < with lt_bool0_bool0
overload <= with lte_bool0_bool0
overload > with gt_bool0_bool0
overload >= with gte_bool0_bool0
overload = with eq_bool0_bool0
overload != with neq_bool0_bool0
overload <> with neq_bool0_bool0
extern fun lt_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p < q) = "prim#lt"
extern fun lte_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p <= q) = "prim#le"
extern fun gt_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p > q) = "prim#gt"
extern fun gte_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p >= q) = "prim#ge"
extern fun eq_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p == q) = "prim#eq"
extern fun neq_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> bool(p != q) = "prim#ne"
overload < with lt_bool1_bool1 of 20
overload <= with lte_bool1_bool1 of 20
overload > with gt_bool1_bool1 of 20
overload >= with gte_bool1_bool1 of 20
overload = with eq_bool1_bool1 of 20
overload != with neq_bool1_bool1 of 20
overload <> with neq_bool1_bool1 of 20
fn compare_bool0_bool0 (x: bool, y: bool):<> Sgn = bool2int0(x) - bool2int0(y)
overload compare with compare_bool0_bool0
fn compare_bool1_bool1 {p, q: bool} (x: bool(p), y: bool(q)):<> int(b2i(p) - b2i(q)) =
  bool2int1(x) - bool2int1(y)
overload compare with compare_bool1_bool1 of 20

// One for true, and zero for false.
fn bool2int0 (x: bool):<> natLt(2) = if x then 1 else 0
fn bool2int1 {b: bool} (x: bool(b)):<> int(bool2int(b)) = if x then 1 else 0
overload bool2int with bool2int0
overload bool2int with bool2int1 of 10

// Whether an int is not zero.
fn int2bool0 (x: int):<> bool = x != 0
fn int2bool1 {i: int} (x: int(i)):<> bool(i != 0) = x != 0
overload int2bool with int2bool0
overload int2bool with int2bool1 of 10
