// Flat arrays, which live in a `var` and are passed with `&`.

// The type `@[a][n]`. It is linear, and so never shared, but may be dropped if its items may.
absvtype array (storable+, int)
assume array (a: storable, n: int) = arrayptr(a, n)
extern praxi lemma_array_param {a: storable} {n: int} (xs: !array(a, n)): [n >= 0] void

// What the forms of `@[a][n](items)` stand for.
extern castfn _flat_listed {a: storable} {n: int} (xs: arrpsz(a, n)):<> array(a, n)
extern castfn _flat_signed {k: tkind} {n: int} (n: g1int(k, n)):<> int(n)
extern castfn _flat_unsigned {k: tkind} {n: int} (n: g1uint(k, n)):<> [n >= 0] int(n)
fn{a: storable} _flat_blank {n: nat} (n: int(n)):<> array(a?, n) =
  $effmask_wrt(arrayptr_make_uninitized<a>(i2sz(n)))
extern fun{a: t0p} _flat_filled {n: nat} (n: int(n), x: a):<> array(a, n) = "rt#arrays.filled"
extern fun{a: t0p} _flat_cycled {n, m: pos | m <= n}
  (n: int(n), xs: arrpsz(a, m)):<> array(a, n) = "rt#arrays.cycled"

// The item at position i, counted from 0.
extern fun{a: t0p} array_get_at_gint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !array(a, n), i: g1int(k, i)):<> a = "prim#array_get"
extern fun{a: t0p} array_get_at_guint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !array(a, n), i: g1uint(k, i)):<> a = "prim#array_get"
overload array_get_at with array_get_at_gint
overload array_get_at with array_get_at_guint
overload [] with array_get_at_gint
overload [] with array_get_at_guint

// Replaces the item at position i.
extern fun{a: t0p} array_set_at_gint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !array(a, n), i: g1int(k, i), x: a):<!wrt> void = "prim#array_set"
extern fun{a: t0p} array_set_at_guint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !array(a, n), i: g1uint(k, i), x: a):<!wrt> void = "prim#array_set"
overload array_set_at with array_set_at_gint
overload array_set_at with array_set_at_guint
overload [] with array_set_at_gint
overload [] with array_set_at_guint

// Swaps the item at position i with the contents of a variable.
fn{a: storable} array_exch_at_gint {n: int}
  (xs: !array(a, n), i: natLt(n), x: &a >> _):<!wrt> void =
  arrayptr_exch_at_gint<a>(xs, i, x)
fn{a: storable} array_exch_at_guint {n: int}
  (xs: !array(a, n), i: sizeLt(n), x: &a >> _):<!wrt> void =
  arrayptr_exch_at_guint<a>(xs, i, x)
overload array_exch_at with array_exch_at_gint
overload array_exch_at with array_exch_at_guint

// Swaps two items.
extern fun{a: storable} array_interchange {n: int}
  (xs: !array(a, n), i: sizeLt(n), j: sizeLt(n)):<!wrt> void = "rt#arrays.swap"

// Reverses the items from position i up to, but without, j.
extern fun{a: storable} array_subreverse {n: int} {i, j: nat | i <= j; j <= n}
  (xs: !array(a, n), i: size_t(i), j: size_t(j)):<!wrt> void = "rt#arrays.reverse"

// Moves item j to position i, and each item between them one place toward j.
fn{a: storable} array_subcirculate {n: int}
  (xs: !array(a, n), i: sizeLt(n), j: sizeLt(n)):<!wrt> void =
  $effmask_ref(arrayref_subcirculate<a>(_array_shared(xs), i, j))

// Fills an array that has no items: by array_initize$init, with copies of x, or from a list.
fn{a: storable} array_initize {n: int} (xs: !array(a?, n) >> array(a, n), n: size_t(n)): void =
  arrayptr_initize<a>(xs, n)
fn{a: t0p} array_initize_elt {n: int}
  (xs: !array(a?, n) >> array(a, n), n: size_t(n), x: a):<!wrt> void =
  array_copy_from_list_vt<a>(xs, list_make_elt<a>(sz2i(n), x))
fn{a: t0p} array_initize_list {n: int}
  (xs: !array(a?, n) >> array(a, n), n: int(n), items: list(a, n)):<!wrt> void =
  array_copy_from_list<a>(xs, items)
fn{a: t0p} array_copy_from_list {n: int}
  (xs: !array(a?, n) >> array(a, n), items: list(a, n)):<!wrt> void =
  array_copy_from_list_vt<a>(xs, list_copy<a>(items))
fn{a: storable} array_initize_list_vt {n: int}
  (xs: !array(a?, n) >> array(a, n), n: int(n), items: list_vt(a, n)):<!wrt> void =
  array_copy_from_list_vt<a>(xs, items)
fn{a: storable} array_copy_from_list_vt {n: int}
  (xs: !array(a?, n) >> array(a, n), items: list_vt(a, n)):<!wrt> void = let
  prval () = unsafe_castvwtp2void{arrayptr(a, n)}(xs)
in
  _array_refill{a}(_array_shared(xs), items)
end

// Takes the items out: into a list, into another array, or one by one to array_uninitize$clear.
fn{a: storable} array_copy_to_list_vt {n: int}
  (xs: !array(a, n) >> array(a?!, n), n: size_t(n)):<!wrt> list_vt(a, n) =
  arrayptr_imake_list<a>(xs, n)
fn{a: storable} array_copy {n: int}
  (to: !array(a?, n) >> array(a, n), from: !array(a, n) >> array(a?!, n), n: size_t(n))
  :<!wrt> void =
  array_copy_from_list_vt<a>(to, array_copy_to_list_vt<a>(from, n))
fn{a: storable} array_uninitize {n: int} (xs: !array(a, n) >> array(a?, n), n: size_t(n)): void =
  arrayptr_uninitize<a>(xs, n)
#define array2list array_copy_to_list_vt
#define list_make_array array_copy_to_list_vt

// Traversals, sorting and searching, with the hooks of the arrayref function of the same name.
fn{a: storable} array_foreach {n: int} (xs: !array(a, n), n: size_t(n)): sizeLte(n) =
  arrayptr_foreach<a>(xs, n)
fn{a: storable}{e: vt0p} array_foreach_env {n: int}
  (xs: !array(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  arrayptr_foreach_env<a><e>(xs, n, env)
fn{a: storable} array_iforeach {n: int} (xs: !array(a, n), n: size_t(n)): sizeLte(n) =
  arrayptr_iforeach<a>(xs, n)
fn{a: storable}{e: vt0p} array_iforeach_env {n: int}
  (xs: !array(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  arrayptr_iforeach_env<a><e>(xs, n, env)
fn{a: storable} array_rforeach {n: int} (xs: !array(a, n), n: size_t(n)): sizeLte(n) =
  arrayptr_rforeach<a>(xs, n)
fn{a: storable}{e: vt0p} array_rforeach_env {n: int}
  (xs: !array(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  arrayptr_rforeach_env<a><e>(xs, n, env)
fn{a: storable} array_foreach_fun {n: int}
  (xs: !array(a, n), n: size_t(n), f: (&a) -<cloref1> void): void =
  arrayptr_foreach_fun<a>(xs, n, f)
#define array_foreach_cloref array_foreach_fun
fn{a: storable} array_quicksort {n: int} (xs: !array(a, n), n: size_t(n)): void =
  arrayptr_quicksort<a>(xs, n)
fn{a: storable} array_quicksort_stdlib {n: int}
  (xs: !array(a, n), n: size_t(n), order: cmpref(a)): void =
  _array_sort<a>(_array_shared(xs), order)
fn{a: storable} array_bsearch {n: int} (xs: !array(a, n), n: size_t(n)):<> sizeLte(n) =
  arrayptr_bsearch<a>(xs, n)

// Prints the items with fprint_ref, and a separator between them.
fn{a: storable} fprint_array_int {n: int} (out: FILEref, xs: !array(a, n), n: int(n)): void =
  let prval () = lemma_array_param(xs) in fprint_arrayptr<a>(out, xs, i2sz(n)) end
fn{a: storable} fprint_array_size {n: int} (out: FILEref, xs: !array(a, n), n: size_t(n)): void =
  fprint_arrayptr<a>(out, xs, n)
fn{a: storable} fprint_array_sep {n: int}
  (out: FILEref, xs: !array(a, n), n: size_t(n), separator: string): void =
  fprint_arrayptr_sep<a>(out, xs, n, separator)
overload fprint_array with fprint_array_int
overload fprint_array with fprint_array_size
overload fprint with fprint_array_int
overload fprint with fprint_array_size
overload fprint with fprint_array_sep
