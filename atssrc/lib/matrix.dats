// Shared matrices, stored row by row.

// A matrix of m rows and n columns, whose indices the checker proves.
abstype matrixref (storable, int, int)
extern praxi lemma_matrixref_param {a: storable} {m, n: int}
  (xs: matrixref(a, m, n)): [m >= 0; n >= 0] void

// Raised by an index that is checked at run time, and out of range.
exception MatrixSubscriptExn of ()

// The same items, read as a matrix.
extern castfn arrayref2matrixref {a: storable} {m, n: nat}
  (xs: arrayref(a, m * n)):<> matrixref(a, m, n)

extern castfn _cells {a: storable} {m, n: int} (xs: matrixref(a, m, n)):<> arrayref(a, m * n)

// The position of a cell. The axiom spares each program a proof about products.
extern praxi _lemma_cell {m, n: int} {i, j: nat | i < m; j < n} ():
  [0 <= i * n; i * n + j < m * n] void
fn _cell {m, n: int} {i, j: nat | i < m; j < n} (i: int(i), n: int(n), j: int(j)): natLt(m * n) =
  let prval () = _lemma_cell{m, n}{i, j}() in i * n + j end

// A matrix of copies of x.
fn{a: t0p} matrixref_make_elt {m, n: int}
  (m: size_t(m), n: size_t(n), x: a):<!wrt> matrixref(a, m, n) =
  arrayref2matrixref{a}{m, n}(arrayref_make_elt<a>(i2sz(sz2i(m)) * i2sz(sz2i(n)), x))

// A matrix of the results of f, or of the hook, on each row and column.
fn{a: storable} matrixref_tabulate_cloref {m, n: int}
  (m: size_t(m), n: size_t(n), f: (sizeLt(m), sizeLt(n)) -<cloref1> a): matrixref(a, m, n) = let
  val rows = list_vt2t(list_make_intrange(0, sz2i(m)))
  val columns = list_vt2t(list_make_intrange(0, sz2i(n)))
  val items = _list_crosswith<natLt(m), natLt(n)><a>(rows, columns, lam (i, j) =>
    f(i2sz(i), i2sz(j)))
in
  arrayref2matrixref{a}{m, n}(_array_of_list_vt{a}(items))
end
fn{a: storable} matrixref_tabulate {m, n: int} (m: size_t(m), n: size_t(n)): matrixref(a, m, n) =
  matrixref_tabulate_cloref<a>(m, n, lam (i, j) => matrix_tabulate$fopr<a>(i, j))
extern fun{a: vt0p} matrix_tabulate$fopr (i: size_t, j: size_t): a

// The item in row i and column j; n is the number of columns.
fn{a: t0p} matrixref_get_at_int {m, n: int}
  (xs: matrixref(a, m, n), i: natLt(m), n: int(n), j: natLt(n)):<!ref> a =
  _array_take{a}(_cells(xs), _cell{m, n}(i, n, j))
fn{a: t0p} matrixref_get_at_size {m, n: int}
  (xs: matrixref(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n)):<!ref> a =
  matrixref_get_at_int<a>(xs, sz2i(i), sz2i(n), sz2i(j))
overload matrixref_get_at with matrixref_get_at_int
overload matrixref_get_at with matrixref_get_at_size
overload [] with matrixref_get_at_int
overload [] with matrixref_get_at_size

// Replaces the item in row i and column j; n is the number of columns.
fn{a: t0p} matrixref_set_at_int {m, n: int}
  (xs: matrixref(a, m, n), i: natLt(m), n: int(n), j: natLt(n), x: a):<!refwrt> void =
  _array_put{a}(_cells(xs), _cell{m, n}(i, n, j), x)
fn{a: t0p} matrixref_set_at_size {m, n: int}
  (xs: matrixref(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n), x: a):<!refwrt> void =
  matrixref_set_at_int<a>(xs, sz2i(i), sz2i(n), sz2i(j), x)
overload matrixref_set_at with matrixref_set_at_int
overload matrixref_set_at with matrixref_set_at_size
overload [] with matrixref_set_at_int
overload [] with matrixref_set_at_size

// Swaps the item in row i and column j with the contents of a variable.
fn{a: storable} matrixref_exch_at_int {m, n: int}
  (xs: matrixref(a, m, n), i: natLt(m), n: int(n), j: natLt(n), x: &a >> _):<!refwrt> void =
  arrayref_exch_at_gint<a>(_cells(xs), _cell{m, n}(i, n, j), x)
fn{a: storable} matrixref_exch_at_size {m, n: int}
  (xs: matrixref(a, m, n), i: sizeLt(m), n: size_t(n), j: sizeLt(n), x: &a >> _):<!refwrt> void =
  matrixref_exch_at_int<a>(xs, sz2i(i), sz2i(n), sz2i(j), x)
overload matrixref_exch_at with matrixref_exch_at_int
overload matrixref_exch_at with matrixref_exch_at_size

// A linear stream of the items, row by row or column by column.
fn{a: t0p} streamize_matrixref_row_elt {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n)): stream_vt(a) =
  streamize_arrayref_elt<a>(_cells(xs), m * n)
fn{a: t0p} streamize_matrixref_col_elt {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n)): stream_vt(a) =
  stream_vt_concat<a>(int_stream_vt_map_cloref<stream_vt(a)>(sz2i(n), lam j =>
    int_stream_vt_map_cloref<a>(sz2i(m), lam i => matrixref_get_at_int<a>(xs, i, sz2i(n), j))))

fn{a: storable} _matrix_visit {m, n: int}
  (xs: matrixref(a, m, n), n: size_t(n), f: (size_t, size_t, &a >> _) -<cloref1> void): void =
  _array_visit<a>(_cells(xs), lam (i, x) =>
    f(g0uint_div(i2sz(i), n), g0uint_mod(i2sz(i), n), x))

// Calls f on each item, which it may change.
fn{a: t0p} matrixref_foreach_cloref {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n), f: (&a >> _) -<cloref1> void): void =
  _array_visit<a>(_cells(xs), lam (i, x) => f(x))

// Calls $fwork on each item, and $rowsep between two rows.
fn{a: t0p}{e: vt0p} matrixref_foreach_env {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n), env: &e >> _): void =
  _matrix_foreach<a><e>(xs, n, env)
fn{a: t0p} matrixref_foreach {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n)): void =
  let var env: void = () in matrixref_foreach_env<a><void>(xs, m, n, env) end
extern fun{a: vt0p}{e: vt0p} matrix_foreach$fwork (x: &a >> _, env: &e >> _): void
extern fun{} matrix_foreach$rowsep (): void
implement{} matrix_foreach$rowsep () = ()

// Prints the items with fprint_ref, one separator within a row and another between rows.
fn{a: t0p} fprint_matrixref {m, n: int}
  (out: FILEref, xs: matrixref(a, m, n), m: size_t(m), n: size_t(n)): void =
  _fprint_matrix<a>(out, xs, n)
fn{a: t0p} fprint_matrixref_sep {m, n: int} (
  out: FILEref, xs: matrixref(a, m, n), m: size_t(m), n: size_t(n), inner: string, outer: string
): void = let
  implement fprint_matrix$sep1<> (out) = fprint_string(out, inner)
  implement fprint_matrix$sep2<> (out) = fprint_string(out, outer)
in
  fprint_matrixref<a>(out, xs, m, n)
end
overload fprint with fprint_matrixref
overload fprint with fprint_matrixref_sep

fn{a: storable}{e: vt0p} _matrix_foreach {m, n: int}
  (xs: matrixref(a, m, n), n: size_t(n), env: &e >> _): void = let
  implement _array_step<a><e> (i, x, env) = (
    (if i > 0 && g0uint_mod(i, n) = 0 then matrix_foreach$rowsep<>());
    matrix_foreach$fwork<a><e>(x, env);
    true)
in
  ignoret(_array_walk<a><e>(_cells(xs), false, env))
end
fn{a: storable} _fprint_matrix {m, n: int}
  (out: FILEref, xs: matrixref(a, m, n), n: size_t(n)): void =
  _matrix_visit<a>(xs, n, lam (i, j, x) => (
    (if j > 0 then fprint_matrix$sep1<>(out) else if i > 0 then fprint_matrix$sep2<>(out));
    fprint_ref<a>(out, x)))

// Prints the separators of matrices, by default a comma or a semicolon, and a space.
extern fun{} fprint_matrix$sep1 (out: FILEref): void
extern fun{} fprint_matrix$sep2 (out: FILEref): void
implement{} fprint_matrix$sep1 (out) = fprint_string(out, ", ")
implement{} fprint_matrix$sep2 (out) = fprint_string(out, "; ")

// A matrix that knows its size. An index out of range raises MatrixSubscriptExn.
abstype mtrxszref (storable)

extern castfn _rows {a: storable} (xs: mtrxszref(a)):<> [m, n: nat] arrayref(arrayref(a, n), m)
extern fun _columns {a: storable} (xs: mtrxszref(a)):<> size_t = "rt#matrices.columns"
extern fun _flat_cells {a: storable} {m, n: int} (xs: mtrxszref(a)):<> matrixref(a, m, n) =
  "rt#matrices.flat"
extern fun _copied_rows {a: storable} {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n)): mtrxszref(a) = "rt#matrices.copied"
extern fun _filled_rows {a: t0p} (m: size_t, n: size_t, x: a): mtrxszref(a) = "rt#matrices.filled"
fn _flat {a: storable}
  (xs: mtrxszref(a)):<> [m, n: nat] (matrixref(a, m, n), size_t(m), size_t(n)) = let
  val [m: int] m = g1ofg0(mtrxszref_get_nrow(xs))
  val [n: int] n = g1ofg0(mtrxszref_get_ncol(xs))
  val items = _flat_cells{a}{m, n}(xs)
  prval () = lemma_matrixref_param(items)
in
  (items, m, n)
end

// The same cells as a matrix that knows its size. Its subscripts are slower than a new matrix's.
extern fun mtrxszref_make_matrixref {a: storable} {m, n: int}
  (xs: matrixref(a, m, n), m: size_t(m), n: size_t(n)):<!wrt> mtrxszref(a) = "rt#matrices.viewed"

// A new matrix, made as the matrixref function of the same name makes one.
fn{a: t0p} mtrxszref_make_elt (m: size_t, n: size_t, x: a):<!wrt> mtrxszref(a) =
  _filled_rows{a}(m, n, x)
fn{a: storable} mtrxszref_tabulate_cloref {m, n: int}
  (m: size_t(m), n: size_t(n), f: (sizeLt(m), sizeLt(n)) -<cloref1> a): mtrxszref(a) =
  _copied_rows(matrixref_tabulate_cloref<a>(m, n, f), m, n)
fn{a: storable} mtrxszref_tabulate (m: size_t, n: size_t): mtrxszref(a) =
  mtrxszref_tabulate_cloref<a>(g1ofg0(m), g1ofg0(n), lam (i, j) => matrix_tabulate$fopr<a>(i, j))

// The same matrix as a matrixref, with its size in its type and in the variables. Its subscripts
// are slower than a new matrixref's.
fn mtrxszref_get_refsize {a: storable}
  (xs: mtrxszref(a), rows: &size_t? >> size_t(m), columns: &size_t? >> size_t(n)):<!wrt>
  #[m, n: nat] matrixref(a, m, n) =
  let val (items, height, width) = _flat(xs) in rows := height; columns := width; items end

// The number of rows, and of columns.
fn mtrxszref_get_nrow {a: storable} (xs: mtrxszref(a)):<> size_t = i2sz(_array_size(_rows(xs)))
fn mtrxszref_get_ncol {a: storable} (xs: mtrxszref(a)):<> size_t = let
  val rows = _rows(xs)
in
  if _array_size(rows) > 0 then i2sz(_array_size(_array_take(rows, 0))) else _columns(xs)
end
overload .nrow with mtrxszref_get_nrow
overload .ncol with mtrxszref_get_ncol

extern fun _cell_at {a: t0p} (fault: exn, xs: mtrxszref(a), i: int, j: int): a = "prim#item"
extern fun _set_cell {a: t0p} (fault: exn, xs: mtrxszref(a), i: int, j: int, x: a): void =
  "prim#set_item"

// The item in row i and column j.
fn{a: t0p} mtrxszref_get_at_int (xs: mtrxszref(a), i: int, j: int):<!exnref> a =
  ((if i < 0 || j < 0 then $raise MatrixSubscriptExn());
  _cell_at{a}(MatrixSubscriptExn(), xs, i, j))
fn{a: t0p} mtrxszref_get_at_size (xs: mtrxszref(a), i: size_t, j: size_t):<!exnref> a =
  mtrxszref_get_at_int<a>(xs, sz2i(i), sz2i(j))
overload mtrxszref_get_at with mtrxszref_get_at_int
overload mtrxszref_get_at with mtrxszref_get_at_size
overload [] with mtrxszref_get_at_int
overload [] with mtrxszref_get_at_size

// Replaces the item in row i and column j.
fn{a: t0p} mtrxszref_set_at_int (xs: mtrxszref(a), i: int, j: int, x: a):<!exnrefwrt> void =
  ((if i < 0 || j < 0 then $raise MatrixSubscriptExn());
  _set_cell{a}(MatrixSubscriptExn(), xs, i, j, x))
fn{a: t0p} mtrxszref_set_at_size (xs: mtrxszref(a), i: size_t, j: size_t, x: a):<!exnrefwrt> void =
  mtrxszref_set_at_int<a>(xs, sz2i(i), sz2i(j), x)
overload mtrxszref_set_at with mtrxszref_set_at_int
overload mtrxszref_set_at with mtrxszref_set_at_size
overload [] with mtrxszref_set_at_int
overload [] with mtrxszref_set_at_size

fn{a: t0p} _visit_rows (xs: mtrxszref(a), f: (size_t, size_t, &a >> _) -<cloref1> void): void = let
  val rows = _rows(xs)
  fun loop (i: Nat): void =
    if i < _array_size(rows) then
      (_array_visit<a>(_array_take(rows, i), lam (j, x) => f(i2sz(i), i2sz(j), x)); loop(i + 1))
in
  loop(0)
end

// Traversals, as for a matrixref.
fn{a: t0p} mtrxszref_foreach_cloref (xs: mtrxszref(a), f: (&a >> _) -<cloref1> void): void =
  _visit_rows<a>(xs, lam (i, j, x) => f(x))
fn{a: t0p} mtrxszref_foreach (xs: mtrxszref(a)): void =
  let var env: void = () in mtrxszref_foreach_env<a><void>(xs, env) end
fn{a: t0p}{e: vt0p} mtrxszref_foreach_env (xs: mtrxszref(a), env: &e >> _): void = let
  val [m: int, n: int] rows = _rows(xs)
  implement _array_step<a><e> (j, x, env) = (matrix_foreach$fwork<a><e>(x, env); true)
  fun loop (i: Nat, env: &e >> _): void =
    if i < _array_size(rows) then let
      val row = _array_take(rows, i)
    in
      (if i > 0 && _array_size(row) > 0 then matrix_foreach$rowsep<>());
      ignoret(_array_walk<a><e>(row, false, env));
      loop(i + 1, env)
    end
in
  loop(0, env)
end
fn{a: t0p} streamize_mtrxszref_row_elt (xs: mtrxszref(a)): stream_vt(a) =
  let val (xs, m, n) = _flat(xs) in streamize_matrixref_row_elt<a>(xs, m, n) end
fn{a: t0p} streamize_mtrxszref_col_elt (xs: mtrxszref(a)): stream_vt(a) =
  let val (xs, m, n) = _flat(xs) in streamize_matrixref_col_elt<a>(xs, m, n) end

// Printing, as for a matrixref.
fn{a: t0p} fprint_mtrxszref (out: FILEref, xs: mtrxszref(a)): void =
  let val (xs, m, n) = _flat(xs) in fprint_matrixref<a>(out, xs, m, n) end
fn{a: t0p} fprint_mtrxszref_sep
  (out: FILEref, xs: mtrxszref(a), inner: string, outer: string): void =
  let val (xs, m, n) = _flat(xs) in fprint_matrixref_sep<a>(out, xs, m, n, inner, outer) end
overload fprint with fprint_mtrxszref
overload fprint with fprint_mtrxszref_sep
