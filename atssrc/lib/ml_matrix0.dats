// The ML library's matrices: an mtrxszref under another name.

// A matrix. An index out of range raises MatrixSubscriptExn.
typedef matrix0 (a: storable) = mtrxszref(a)
#define matrix0_get_nrow mtrxszref_get_nrow
#define matrix0_get_ncol mtrxszref_get_ncol
#define matrix0_get_at mtrxszref_get_at
#define matrix0_get_at_int mtrxszref_get_at_int
#define matrix0_set_at_int mtrxszref_set_at_int
#define matrix0_set_at mtrxszref_set_at
#define matrix0_tabulate mtrxszref_tabulate_cloref
#define matrix0_foreach mtrxszref_foreach_cloref
#define fprint_matrix0 fprint_mtrxszref
#define fprint_matrix0_sep fprint_mtrxszref_sep

// A matrix of copies of x.
fn{a: t0p} matrix0_make_elt_int (m: int, n: int, x: a):<!wrt> matrix0(a) =
  mtrxszref_make_elt<a>(i2sz(max(g1ofg0(m), 0)), i2sz(max(g1ofg0(n), 0)), x)
overload matrix0_make_elt with matrix0_make_elt_int
overload matrix0_make_elt with mtrxszref_make_elt

// A matrix of the results of f on each row and column.
fn{a: storable} matrix0_tabulate_method_int {m, n: nat}
  (m: int(m), n: int(n)) (f: cfun(natLt(m), natLt(n), a)): matrix0(a) =
  mtrxszref_tabulate_cloref<a>(i2sz(m), i2sz(n), lam (i, j) => f(sz2i(i), sz2i(j)))
overload .matrix0_tabulate with matrix0_tabulate_method_int

// Calls f on each row, column and item.
fn{a: storable} matrix0_iforeach
  (xs: matrix0(a), f: (size_t, size_t, &a >> _) -<cloref1> void): void =
  case+ xs of _Matrix(xs, _, n) => _matrix_visit<a>(xs, n, f)

// Combines the items, row by row.
fn{r: vt0p}{a: storable} matrix0_foldleft (xs: matrix0(a), start: r, f: (r, &a) -<cloref1> r): r =
  case+ xs of
  | _Matrix(xs, _, _) => array0_foldleft<r><a>(array0_of_arrszref(_sized(_cells(xs))), start, f)

// Prints as fprint_mtrxszref does.
fn{a: storable} print_matrix0 (xs: matrix0(a)): void = fprint_mtrxszref<a>(stdout_ref, xs)
overload print with print_matrix0
