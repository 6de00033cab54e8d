// Flat matrices, which are passed with `&`. Only code that uses pointers can make one.

// A matrix of m rows and n columns. It is linear, as a flat array is.
absvtype matrix (storable, int, int)
assume matrix (a: storable, m: int, n: int) = matrixptr(a, m, n)
extern praxi lemma_matrix_param {a: storable} {m, n: int}
  (xs: !matrix(a, m, n)): [m >= 0; n >= 0] void

// Reads, replaces or swaps the item in row i and column j; n is the number of columns.
fn{a: t0p} matrix_get_at_int {m, n: int}
  (xs: !matrix(a, m, n), i: natLt(m), n: int(n), j: natLt(n)):<> a =
  matrixptr_get_at_int<a>(xs, i, n, j)
overload matrix_get_at with matrix_get_at_int
overload [] with matrix_get_at_int
fn{a: t0p} matrix_get_at_size {m, n: int}
  (xs: !matrix(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n)):<> a =
  matrixptr_get_at_size<a>(xs, i, n, j)
overload matrix_get_at with matrix_get_at_size
overload [] with matrix_get_at_size
fn{a: t0p} matrix_set_at_int {m, n: int}
  (xs: !matrix(a, m, n), i: natLt(m), n: int(n), j: natLt(n), x: a):<!wrt> void =
  matrixptr_set_at_int<a>(xs, i, n, j, x)
overload matrix_set_at with matrix_set_at_int
overload [] with matrix_set_at_int
fn{a: t0p} matrix_set_at_size {m, n: int}
  (xs: !matrix(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n), x: a):<!wrt> void =
  matrixptr_set_at_size<a>(xs, i, n, j, x)
overload matrix_set_at with matrix_set_at_size
overload [] with matrix_set_at_size
fn{a: storable} matrix_exch_at_int {m, n: int}
  (xs: !matrix(a, m, n), i: natLt(m), n: int(n), j: natLt(n), x: &a >> _):<!wrt> void =
  matrixptr_exch_at_int<a>(xs, i, n, j, x)
overload matrix_exch_at with matrix_exch_at_int
fn{a: storable} matrix_exch_at_size {m, n: int}
  (xs: !matrix(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n), x: &a >> _):<!wrt> void =
  matrixptr_exch_at_size<a>(xs, i, n, j, x)
overload matrix_exch_at with matrix_exch_at_size

// Traversals and printing, with the hooks of the matrixref function of the same name.
fn{a: storable} matrix_foreach {m, n: int}
  (xs: !matrix(a, m, n), m: size_t(m), n: size_t(n)): void =
  matrixptr_foreach<a>(xs, m, n)
fn{a: storable}{e: vt0p} matrix_foreach_env {m, n: int}
  (xs: !matrix(a, m, n), m: size_t(m), n: size_t(n), env: &e >> _): void =
  matrixptr_foreach_env<a><e>(xs, m, n, env)
fn{a: storable} fprint_matrix_size {m, n: int}
  (out: FILEref, xs: !matrix(a, m, n), m: size_t(m), n: size_t(n)): void =
  fprint_matrixptr<a>(out, xs, m, n)
fn{a: storable} fprint_matrix_int {m, n: int}
  (out: FILEref, xs: !matrix(a, m, n), m: int(m), n: int(n)): void =
  let prval () = lemma_matrix_param(xs) in fprint_matrixptr<a>(out, xs, i2sz(m), i2sz(n)) end
fn{a: storable} fprint_matrix_sep {m, n: int} (
  out: FILEref, xs: !matrix(a, m, n), m: size_t(m), n: size_t(n), inner: string, outer: string
): void = fprint_matrixptr_sep<a>(out, xs, m, n, inner, outer)
overload fprint_matrix with fprint_matrix_int
overload fprint_matrix with fprint_matrix_size
