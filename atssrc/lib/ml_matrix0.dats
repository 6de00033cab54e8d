// The ML library's matrices: an mtrxszref under another name.

// A matrix. An index out of range raises MatrixSubscriptExn.
typedef matrix0 (a: storable) = mtrxszref(a)
#define matrix0_get_nrow mtrxszref_get_nrow
#define matrix0_get_ncol mtrxszref_get_ncol
#define matrix0_get_at mtrxszref_get_at
#define matrix0_get_at_int mtrxszref_get_at_int
#define matrix0_set_at_int mtrxszref_set_at_int
#define matrix0_get_at_size mtrxszref_get_at_size
#define matrix0_set_at_size mtrxszref_set_at_size
#define matrix0_make_elt_size mtrxszref_make_elt
#define matrix0_set_at mtrxszref_set_at
#define matrix0_tabulate mtrxszref_tabulate_cloref
#define matrix0_foreach mtrxszref_foreach_cloref
#define fprint_matrix0 fprint_mtrxszref
#define fprint_matrix0_sep fprint_mtrxszref_sep

// The same matrix under its other type, or with its size in its type.
extern castfn matrix0_of_mtrxszref {a: storable} (xs: mtrxszref(a)):<> matrix0(a)
extern castfn mtrxszref_of_matrix0 {a: storable} (xs: matrix0(a)):<> mtrxszref(a)
fn matrix0_get_refsize {a: storable}
  (xs: matrix0(a)):<> [m, n: nat] (matrixref(a, m, n), size_t(m), size_t(n)) =
  _flat(xs)

// A new matrix of the same items.
fn{a: t0p} matrix0_copy (xs: matrix0(a)): matrix0(a) =
  let val (items, m, n) = _flat(xs) in _copied_rows(items, m, n) end

// A matrix of copies of x.
fn{a: t0p} matrix0_make_elt_int (m: int, n: int, x: a):<!wrt> matrix0(a) =
  mtrxszref_make_elt<a>(i2sz(max(g1ofg0(m), 0)), i2sz(max(g1ofg0(n), 0)), x)
overload matrix0_make_elt with matrix0_make_elt_int
overload matrix0_make_elt with mtrxszref_make_elt

// A matrix of the results of f on each row and column.
fn{a: storable} matrix0_tabulate_method_int {m, n: nat}
  (m: int(m), n: int(n)) (f: cfun(natLt(m), natLt(n), a)): matrix0(a) =
  mtrxszref_tabulate_cloref<a>(i2sz(m), i2sz(n), lam (i, j) => f(sz2i(i), sz2i(j)))
fn{a: storable} matrix0_tabulate_method_size {m, n: int}
  (m: size_t(m), n: size_t(n)) (f: cfun(sizeLt(m), sizeLt(n), a)): matrix0(a) =
  mtrxszref_tabulate_cloref<a>(m, n, f)
overload .matrix0_tabulate with matrix0_tabulate_method_size
overload .matrix0_tabulate with matrix0_tabulate_method_int

// Calls f on each row, column and item.
fn{a: t0p} matrix0_iforeach
  (xs: matrix0(a), f: (size_t, size_t, &a >> _) -<cloref1> void): void =
  _visit_rows<a>(xs, f)

// Combines the items, row by row.
fn{r: vt0p}{a: t0p} matrix0_foldleft (xs: matrix0(a), start: r, f: (r, &a) -<cloref1> r): r =
  matrix0_ifoldleft<r><a>(xs, start, lam (sum, i, j, x) => f(sum, x))
fn{r: vt0p}{a: t0p} matrix0_ifoldleft
  (xs: matrix0(a), start: r, f: (r, size_t, size_t, &a) -<cloref1> r): r = let
  val rows = _rows(xs)
  fun loop (i: Nat, sum: r): r =
    if i < _array_size(rows) then let
      val row = array0_of_arrszref(_sized(_array_take(rows, i)))
    in
      loop(i + 1, array0_ifoldleft<r><a>(row, sum, lam (sum, j, x) => f(sum, i2sz(i), j, x)))
    end else sum
in
  loop(0, start)
end

// Prints as fprint_mtrxszref does.
fn{a: t0p} print_matrix0 (xs: matrix0(a)): void = fprint_mtrxszref<a>(stdout_ref, xs)
fn{a: t0p} prerr_matrix0 (xs: matrix0(a)): void = fprint_mtrxszref<a>(stderr_ref, xs)
overload print with print_matrix0
overload prerr with prerr_matrix0
