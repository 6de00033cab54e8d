// Immutable sequences of bytes, which are Python's `bytes`.

// A sequence of n bytes.
abstype bytes1 (int)
typedef bytes = [n: nat] bytes1(n)
typedef bytes (n: int) = bytes1(n)

// The number of bytes.
extern fun bytes_length {n: int} (data: bytes(n)):<> int(n) = "prim#array_length"
overload length with bytes_length
extern praxi lemma_bytes_param {n: int} (data: bytes(n)): [n >= 0] void

// The byte at a position.
extern fun bytes_get_at {n, i: nat | i < n}
  (data: bytes(n), i: int(i)):<> natLt(256) = "prim#array_get"
overload [] with bytes_get_at

// One sequence after another.
extern fun bytes_append {m, n: int} (xs: bytes(m), ys: bytes(n)):<> bytes(m + n) = "prim#add"

// The k bytes from position i on.
extern fun bytes_slice {n, i, k: nat | i + k <= n}
  (data: bytes(n), i: int(i), k: int(k)):<> bytes(k) = "rt#binary.part"

// Whether two sequences have the same bytes.
extern fun bytes_equal (xs: bytes, ys: bytes):<> bool = "prim#eq"

// The bytes of a string, which is UTF-8, and the string of any bytes.
extern fun string2bytes (text: string):<> bytes = "rt#strings.encode"
extern fun bytes2string {n: int} (data: bytes(n)):<> string(n) = "rt#strings.decode"
