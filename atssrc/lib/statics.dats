// Sorts, index operators and the basic types.

// Integers within bounds, and the short name of tkind.
sortdef nat = {n: int | n >= 0}
sortdef pos = {n: int | n > 0}
sortdef neg = {n: int | n < 0}
sortdef npos = {n: int | n <= 0}
sortdef tk = tkind
sortdef nneg = nat
sortdef igz = pos
sortdef igez = nat
sortdef ilez = npos
sortdef sgn = {n: int | ~1 <= n; n <= 1}
sortdef nat1 = {n: nat | n < 1}
sortdef nat2 = {n: nat | n < 2}
sortdef nat3 = {n: nat | n < 3}
sortdef nat4 = {n: nat | n < 4}
sortdef uint8 = {n: nat | n < 256}
sortdef int8 = {n: int | ~128 <= n; n < 128}

// The operations on indices.
stacst true_bool: bool
stacst false_bool: bool
stacst neg_bool: bool -> bool
stacst add_bool_bool: (bool, bool) -> bool
stacst mul_bool_bool: (bool, bool) -> bool
stacst eq_bool_bool: (bool, bool) -> bool
stacst neq_bool_bool: (bool, bool) -> bool
stacst neg_int: int -> int
stacst add_int_int: (int, int) -> int
stacst sub_int_int: (int, int) -> int
stacst mul_int_int: (int, int) -> int
// Truncates toward zero.
stacst div_int_int: (int, int) -> int
// Rounds down, for a positive divisor.
stacst ndiv_int_int: (int, int) -> int
stacst ifint_bool_int_int: (bool, int, int) -> int
stacst lt_int_int: (int, int) -> bool
stacst lte_int_int: (int, int) -> bool
stacst gt_int_int: (int, int) -> bool
stacst gte_int_int: (int, int) -> bool
stacst eq_int_int: (int, int) -> bool
stacst neq_int_int: (int, int) -> bool

// The operators that name them.
stadef true = true_bool
stadef false = false_bool
stadef ~ = neg_bool
stadef ~ = neg_int
stadef not = neg_bool
stadef || = add_bool_bool
stadef && = mul_bool_bool
stadef + = add_bool_bool
stadef + = add_int_int
stadef - = sub_int_int
stadef * = mul_bool_bool
stadef * = mul_int_int
stadef / = div_int_int
stadef idiv = div_int_int
stadef ndiv = ndiv_int_int
stadef ifint = ifint_bool_int_int
stadef < (a: bool, b: bool) = ~a && b
stadef <= (a: bool, b: bool) = ~a || b
stadef > (a: bool, b: bool) = a && ~b
stadef >= (a: bool, b: bool) = a || ~b
stadef < = lt_int_int
stadef <= = lte_int_int
stadef > = gt_int_int
stadef >= = gte_int_int
stadef == = eq_bool_bool
stadef == = eq_int_int
stadef != = neq_bool_bool
stadef != = neq_int_int
stadef <> = neq_bool_bool
stadef <> = neq_int_int
// The remainder of ndiv, which is never negative for a positive divisor.
stadef mod (x: int, y: int) = x - y * ndiv(x, y)
stadef nmod (x: int, y: int) = x mod y
stadef % (x: int, y: int) = x mod y
stadef abs (x: int) = ifint(x >= 0, x, ~x)
stadef max (x: int, y: int) = ifint(x >= y, x, y)
stadef min (x: int, y: int) = ifint(x <= y, x, y)
stadef sgn (x: int) = ifint(x > 0, 1, ifint(x < 0, ~1, 0))
stadef bool2int (b: bool) = ifint(b, 1, 0)
stadef b2i (b: bool) = bool2int(b)
stadef int2bool (x: int) = x != 0
stadef i2b (x: int) = x != 0
stadef nsub (x: int, y: int) = max(x - y, 0)
stadef idiv_int_int = div_int_int
stadef lt_bool_bool (a: bool, b: bool) = a < b
stadef lte_bool_bool (a: bool, b: bool) = a <= b
stadef gt_bool_bool (a: bool, b: bool) = a > b
stadef gte_bool_bool (a: bool, b: bool) = a >= b
stadef nmod_int_int (x: int, y: int) = x mod y
stadef abs_int (x: int) = abs(x)
stadef sgn_int (x: int) = sgn(x)
stadef max_int_int (x: int, y: int) = max(x, y)
stadef min_int_int (x: int, y: int) = min(x, y)

// Whether the last index is the result of the operation on the others.
stadef absrel (x: int, r: int) = r == abs(x)
stadef sgnrel (x: int, r: int) = r == sgn(x)
stadef maxrel (x: int, y: int, r: int) = r == max(x, y)
stadef minrel (x: int, y: int, r: int) = r == min(x, y)
stadef ndivrel (x: int, y: int, q: int) = q * y <= x && x < q * y + y
stadef idivrel (x: int, y: int, q: int) = q == x / y
stadef divmodrel (x: int, y: int, q: int, r: int) = 0 <= r && r < y && x == q * y + r
stadef ifintrel (b: bool, x: int, y: int, r: int) = r == ifint(b, x, y)

// The limits of a char.
stadef CHAR_MIN = ~128
stadef CHAR_MAX = 127
stadef UCHAR_MAX = 255

// Powers of two.
stadef pow2_7 = 0x80
stadef pow2_8 = 0x100
stadef pow2_15 = 0x8000
stadef pow2_16 = 0x10000
stadef pow2_32 = 0x100000000
stadef pow2_64 = 0x10000000000000000

// The kinds of number.
stacst int_kind: tkind
stacst lint_kind: tkind
stacst llint_kind: tkind
stacst ssize_kind: tkind
stacst uint_kind: tkind
stacst ulint_kind: tkind
stacst ullint_kind: tkind
stacst size_kind: tkind
stacst float_kind: tkind
stacst double_kind: tkind
stacst ldouble_kind: tkind
stadef intknd = int_kind
stadef lintknd = lint_kind
stadef llintknd = llint_kind
stadef ssizeknd = ssize_kind
stadef uintknd = uint_kind
stadef ulintknd = ulint_kind
stadef ullintknd = ullint_kind
stadef sizeknd = size_kind
stadef fltknd = float_kind
stadef dblknd = double_kind
stadef ldblknd = ldouble_kind

// A signed integer, with no index.
abst@ype g0int(tkind)
// The signed integer that equals its index.
abst@ype g1int(tkind, int)
typedef g1int (k: tkind) = [i: int] g1int(k, i)
// An unsigned integer, with no index.
abst@ype g0uint(tkind)
// The unsigned integer that equals its index.
abst@ype g1uint(tkind, int)
typedef g1uint (k: tkind) = [i: nat] g1uint(k, i)
abst@ype g0float(tkind)
abst@ype bool0
abst@ype bool1(bool)
abst@ype char0
abst@ype char1(int)
abstype string0
// A string with this many bytes.
abstype string1(int)
// An exception. It may carry a linear value, so it cannot be copied; it need not be freed.
absvtype exn

// The basic types, with no index and with one.
typedef void = ()
typedef int = g0int(int_kind)
typedef int (i: int) = g1int(int_kind, i)
typedef lint = g0int(lint_kind)
typedef lint (i: int) = g1int(lint_kind, i)
typedef llint = g0int(llint_kind)
typedef llint (i: int) = g1int(llint_kind, i)
typedef ssize_t = g0int(ssize_kind)
typedef ssize_t (i: int) = g1int(ssize_kind, i)
typedef uint = g0uint(uint_kind)
typedef uint (i: int) = g1uint(uint_kind, i)
typedef ulint = g0uint(ulint_kind)
typedef ulint (i: int) = g1uint(ulint_kind, i)
typedef ullint = g0uint(ullint_kind)
typedef ullint (i: int) = g1uint(ullint_kind, i)
typedef size_t = g0uint(size_kind)
typedef size_t (i: int) = g1uint(size_kind, i)
typedef float = g0float(float_kind)
typedef double = g0float(double_kind)
typedef ldouble = g0float(ldouble_kind)
typedef bool = bool0
typedef bool (b: bool) = bool1(b)
typedef char = char0
typedef char (c: int) = char1(c)
typedef string = string0
typedef string (n: int) = string1(n)

// Values whose index is unknown, or known only by bounds.
typedef Int = [i: int] int(i)
typedef Nat = [i: nat] int(i)
typedef Pos = [i: pos] int(i)
typedef Bool = [b: bool] bool(b)
typedef intLt (n: int) = [i: int | i < n] int(i)
typedef intLte (n: int) = [i: int | i <= n] int(i)
typedef intGt (n: int) = [i: int | i > n] int(i)
typedef intGte (n: int) = [i: int | i >= n] int(i)
typedef intBtw (lo: int, hi: int) = [i: int | lo <= i; i < hi] int(i)
typedef intBtwe (lo: int, hi: int) = [i: int | lo <= i; i <= hi] int(i)
typedef natLt (n: int) = [i: nat | i < n] int(i)
typedef natLte (n: int) = [i: nat | i <= n] int(i)
typedef g1intLt (k: tkind, n: int) = [i: int | i < n] g1int(k, i)
typedef g1intLte (k: tkind, n: int) = [i: int | i <= n] g1int(k, i)
typedef g1intGt (k: tkind, n: int) = [i: int | i > n] g1int(k, i)
typedef g1intGte (k: tkind, n: int) = [i: int | i >= n] g1int(k, i)
typedef g1intBtw (k: tkind, lo: int, hi: int) = [i: int | lo <= i; i < hi] g1int(k, i)
typedef g1intBtwe (k: tkind, lo: int, hi: int) = [i: int | lo <= i; i <= hi] g1int(k, i)
typedef Two = intBtw(0, 2)
typedef int0 = int
typedef int1 (i: int) = int(i)
typedef uint0 = uint
typedef uint1 (i: int) = uint(i)
typedef g1int0 (k: tkind) = [i: nat] g1int(k, i)
typedef g1int1 (k: tkind) = [i: pos] g1int(k, i)
typedef g1uint0 (k: tkind) = [i: nat] g1uint(k, i)
typedef g1uint1 (k: tkind) = [i: pos] g1uint(k, i)
typedef g1uintLt (k: tkind, n: int) = [i: nat | i < n] g1uint(k, i)
typedef g1uintLte (k: tkind, n: int) = [i: nat | i <= n] g1uint(k, i)
typedef g1uintGt (k: tkind, n: int) = [i: int | i > n] g1uint(k, i)
typedef g1uintGte (k: tkind, n: int) = [i: int | i >= n] g1uint(k, i)
typedef g1uintBtw (k: tkind, lo: int, hi: int) = [i: int | lo <= i; i < hi] g1uint(k, i)
typedef g1uintBtwe (k: tkind, lo: int, hi: int) = [i: int | lo <= i; i <= hi] g1uint(k, i)
typedef uintLt (n: int) = g1uintLt(uint_kind, n)
typedef uintLte (n: int) = g1uintLte(uint_kind, n)
typedef uintGt (n: int) = g1uintGt(uint_kind, n)
typedef uintGte (n: int) = g1uintGte(uint_kind, n)
typedef uintBtw (lo: int, hi: int) = g1uintBtw(uint_kind, lo, hi)
typedef uintBtwe (lo: int, hi: int) = g1uintBtwe(uint_kind, lo, hi)
typedef SSize = [i: int] ssize_t(i)
typedef SSize_t = SSize
typedef ssizeLt (n: int) = g1intLt(ssize_kind, n)
typedef ssizeLte (n: int) = g1intLte(ssize_kind, n)
typedef ssizeGt (n: int) = g1intGt(ssize_kind, n)
typedef ssizeGte (n: int) = g1intGte(ssize_kind, n)
typedef boolLte (b: bool) = [a: bool | a <= b] bool(a)
typedef boolGte (b: bool) = [a: bool | a >= b] bool(a)
typedef Sgn = intBtwe(~1, 1)
typedef uInt = [i: nat] uint(i)
typedef Size = [i: nat] size_t(i)
typedef Size_t = Size
typedef sizeLt (n: int) = [i: nat | i < n] size_t(i)
typedef sizeLte (n: int) = [i: nat | i <= n] size_t(i)
typedef sizeGt (n: int) = [i: int | i > n] size_t(i)
typedef sizeGte (n: int) = [i: int | i >= n] size_t(i)
typedef sizeBtw (lo: int, hi: int) = [i: int | lo <= i; i < hi] size_t(i)
typedef sizeBtwe (lo: int, hi: int) = [i: int | lo <= i; i <= hi] size_t(i)
typedef ssizeBtw (lo: int, hi: int) = [i: int | lo <= i; i < hi] ssize_t(i)
typedef ssizeBtwe (lo: int, hi: int) = [i: int | lo <= i; i <= hi] ssize_t(i)
typedef Char = [c: int] char(c)
typedef charNZ = [c: int | c != 0] char(c)
typedef String = [n: int] string(n)
typedef String0 = [n: nat] string(n)
typedef String1 = [n: pos] string(n)
typedef stringLt (n: int) = [k: nat | k < n] string(k)
typedef stringLte (n: int) = [k: nat | k <= n] string(k)
typedef stringGt (n: int) = [k: int | k > n] string(k)
typedef stringGte (n: int) = [k: int | k >= n] string(k)
typedef stringBtw (lo: int, hi: int) = [k: int | lo <= k; k < hi] string(k)
typedef stringBtwe (lo: int, hi: int) = [k: int | lo <= k; k <= hi] string(k)

// Marks an argument from which ATS2 infers a type; it means nothing more here.
vtypedef INV (a: vt@ype) = a

// Remarks on an argument: it is only read, it is written, it is not kept, or it is shared.
vtypedef RD (a: vt@ype) = a
vtypedef READ (a: vt@ype) = a
vtypedef WRITE (a: vt@ype) = a
vtypedef NSH (a: vt@ype) = a
vtypedef SHR (a: vt@ype) = a

// What is left of a linear closure after its call.
abstype spent
// What cloptr_free takes.
abstype cloptr(t@ype)
stadef cloptr0 = cloptr(void)
