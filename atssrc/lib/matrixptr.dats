// Linear matrices, which must be freed or turned into shared ones.

// A linear matrix of m rows and n columns. No item can be a channel.
absvtype matrixptr (storable, int, int)
extern praxi lemma_matrixptr_param {a: storable} {m, n: int}
  (xs: !matrixptr(a, m, n)): [m >= 0; n >= 0] void

extern castfn _matrix_owned {a: storable} {m, n: int} (xs: matrixref(a, m, n)): matrixptr(a, m, n)
extern castfn _matrix_shared {a: storable} {m, n: int} (xs: !matrixptr(a, m, n)): matrixref(a, m, n)

// Gives up the ownership of a linear matrix.
extern castfn matrixptr_refize {a: storable} {m, n: int}
  (xs: matrixptr(a, m, n)):<!wrt> matrixref(a, m, n)

// The same items, read as a matrix.
fn arrayptr2matrixptr_int {a: storable} {m, n: nat}
  (xs: arrayptr(a, m * n), m: int(m), n: int(n)):<> matrixptr(a, m, n) =
  _matrix_owned(arrayref2matrixref{a}{m, n}(arrayptr_refize(xs)))
fn arrayptr2matrixptr_size {a: storable} {m, n: nat}
  (xs: arrayptr(a, m * n), m: size_t(m), n: size_t(n)):<> matrixptr(a, m, n) =
  arrayptr2matrixptr_int{a}{m, n}(xs, sz2i(m), sz2i(n))
overload arrayptr2matrixptr with arrayptr2matrixptr_int
overload arrayptr2matrixptr with arrayptr2matrixptr_size

// A new matrix, made as the matrixref function of the same name makes one.
fn{a: t0p} matrixptr_make_elt {m, n: int}
  (m: size_t(m), n: size_t(n), x: a):<!wrt> matrixptr(a, m, n) =
  _matrix_owned(matrixref_make_elt<a>(m, n, x))
fn{a: storable} matrixptr_tabulate {m, n: int} (m: size_t(m), n: size_t(n)): matrixptr(a, m, n) =
  _matrix_owned(matrixref_tabulate<a>(m, n))
fn{a: storable} matrixptr_tabulate_cloref {m, n: int}
  (m: size_t(m), n: size_t(n), f: (sizeLt(m), sizeLt(n)) -<cloref1> a): matrixptr(a, m, n) =
  _matrix_owned(matrixref_tabulate_cloref<a>(m, n, f))

// A linear matrix of the same items.
fn{a: t0p} matrixref_copy {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n)): matrixptr(a, m, n) =
  matrixptr_tabulate_cloref<a>(m, n, lam (i, j) => matrixref_get_at_size<a>(xs, i, n, j))

// Frees a matrix; matrixptr_freelin also frees each item, with gclear_ref.
extern fun matrixptr_free {a: t0p} {m, n: int} (xs: matrixptr(a, m, n)):<!wrt> void = "prim#ignore"
fn{a: storable} matrixptr_freelin {m, n: int}
  (xs: matrixptr(a, m, n), m: size_t(m), n: size_t(n)): void =
  list_vt_freelin<a>(_array_items{a}(_cells(matrixptr_refize(xs))))

// Reads, replaces or swaps the item in row i and column j; n is the number of columns.
fn{a: t0p} matrixptr_get_at_int {m, n: int}
  (xs: !matrixptr(a, m, n), i: natLt(m), n: int(n), j: natLt(n)):<> a =
  matrixref_get_at_int<a>(_matrix_shared(xs), i, n, j)
fn{a: t0p} matrixptr_get_at_size {m, n: int}
  (xs: !matrixptr(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n)):<> a =
  matrixref_get_at_size<a>(_matrix_shared(xs), i, n, j)
overload matrixptr_get_at with matrixptr_get_at_int
overload matrixptr_get_at with matrixptr_get_at_size
overload [] with matrixptr_get_at_int
overload [] with matrixptr_get_at_size
fn{a: t0p} matrixptr_set_at_int {m, n: int}
  (xs: !matrixptr(a, m, n), i: natLt(m), n: int(n), j: natLt(n), x: a):<!wrt> void =
  matrixref_set_at_int<a>(_matrix_shared(xs), i, n, j, x)
fn{a: t0p} matrixptr_set_at_size {m, n: int}
  (xs: !matrixptr(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n), x: a):<!wrt> void =
  matrixref_set_at_size<a>(_matrix_shared(xs), i, n, j, x)
overload matrixptr_set_at with matrixptr_set_at_int
overload matrixptr_set_at with matrixptr_set_at_size
overload [] with matrixptr_set_at_int
overload [] with matrixptr_set_at_size
fn{a: storable} matrixptr_exch_at_int {m, n: int}
  (xs: !matrixptr(a, m, n), i: natLt(m), n: int(n), j: natLt(n), x: &a >> _):<!wrt> void =
  matrixref_exch_at_int<a>(_matrix_shared(xs), i, n, j, x)
fn{a: storable} matrixptr_exch_at_size {m, n: int}
  (xs: !matrixptr(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n), x: &a >> _):<!wrt> void =
  matrixref_exch_at_size<a>(_matrix_shared(xs), i, n, j, x)
overload matrixptr_exch_at with matrixptr_exch_at_int
overload matrixptr_exch_at with matrixptr_exch_at_size

// Traversals and printing, with the hooks of the matrixref function of the same name.
fn{a: storable} matrixptr_foreach {m, n: int}
  (xs: !matrixptr(a, m, n), m: size_t(m), n: size_t(n)): void =
  let var env: void = () in _matrix_foreach<a><void>(_matrix_shared(xs), n, env) end
fn{a: storable}{e: vt0p} matrixptr_foreach_env {m, n: int}
  (xs: !matrixptr(a, m, n), m: size_t(m), n: size_t(n), env: &e >> _): void =
  _matrix_foreach<a><e>(_matrix_shared(xs), n, env)
fn{a: storable} fprint_matrixptr {m, n: int}
  (out: FILEref, xs: !matrixptr(a, m, n), m: size_t(m), n: size_t(n)): void =
  _fprint_matrix<a>(out, _matrix_shared(xs), n)
fn{a: storable} fprint_matrixptr_sep {m, n: int} (
  out: FILEref, xs: !matrixptr(a, m, n), m: size_t(m), n: size_t(n), inner: string, outer: string
): void = let
  implement fprint_matrix$sep1<> (out) = fprint_string(out, inner)
  implement fprint_matrix$sep2<> (out) = fprint_string(out, outer)
in
  fprint_matrixptr<a>(out, xs, m, n)
end
overload fprint with fprint_matrixptr
overload fprint with fprint_matrixptr_sep
