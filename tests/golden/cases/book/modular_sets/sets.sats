abstype set_type(a:t@ype+) = ptr
typedef set(a:t@ype) = set_type(a)
fun{a:t@ype} compare_elt(x: a, y: a): int
fun{a:t@ype} empty(): set(a)
fun{a:t@ype} add(xs: set(INV(a)), x: a): set(a)
fun{a:t@ype} has(xs: set(INV(a)), x: a): bool
fun{a:t@ype} elements(xs: set(INV(a))): List0(a)
datatype answer = Yes | No of string
infixl (+) <+
overload <+ with add
