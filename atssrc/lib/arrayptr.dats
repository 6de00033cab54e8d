// Linear arrays, which must be freed or turned into shared ones.

// A linear array of n items. None can be a channel.
absvtype arrayptr (storable, int)
extern praxi lemma_arrayptr_param {a: storable} {n: int} (xs: !arrayptr(a, n)): [n >= 0] void

// Gives up the ownership of a linear array.
extern castfn arrayptr_refize {a: storable} {n: int} (xs: arrayptr(a, n)):<!wrt> arrayref(a, n)

extern castfn _array_owned {a: storable} {n: int} (xs: arrayref(a, n)):<> arrayptr(a, n)
extern castfn _array_shared {a: storable} {n: int} (xs: !arrayptr(a, n)):<> arrayref(a, n)

// A new array, made as the arrayref function of the same name makes one.
extern castfn arrayptr_make_arrpsz {a: storable} {n: int} (xs: arrpsz(a, n)):<> arrayptr(a, n)
fn{a: t0p} arrayptr_make_elt {n: int} (n: size_t(n), x: a):<!wrt> arrayptr(a, n) =
  _array_owned(arrayref_make_elt<a>(n, x))
fn{a: t0p} arrayptr_make_list {n: int} (n: int(n), xs: list(a, n)):<!wrt> arrayptr(a, n) =
  _array_owned(arrayref_make_list<a>(n, xs))
fn{a: t0p} arrayptr_make_rlist {n: int} (n: int(n), xs: list(a, n)):<!wrt> arrayptr(a, n) =
  _array_owned(arrayref_make_rlist<a>(n, xs))
fn{a: storable} arrayptr_make_list_vt {n: int}
  (n: int(n), xs: list_vt(a, n)):<!wrt> arrayptr(a, n) =
  _array_owned(_array_of_list_vt{a}(xs))
fn arrayptr_make_intrange {lo, hi: int | lo <= hi}
  (lo: int(lo), hi: int(hi)):<!wrt> arrayptr(int, hi - lo) =
  _array_owned(arrayref_make_intrange(lo, hi))
fn{a: storable} arrayptr_tabulate {n: int} (n: size_t(n)): arrayptr(a, n) =
  _array_owned(arrayref_tabulate<a>(n))
fn{a: storable} arrayptr_tabulate_cloref {n: int}
  (n: size_t(n), f: sizeLt(n) -<cloref1> a): arrayptr(a, n) =
  _array_owned(arrayref_tabulate_cloref<a>(n, f))
overload arrayptr with arrayptr_make_arrpsz

// Frees an array whose items are not linear.
extern fun arrayptr_free {a: t0p} {n: int} (xs: arrayptr(a, n)):<!wrt> void = "prim#ignore"
overload free with arrayptr_free

// Frees an array, and each item with gclear_ref.
fn{a: storable} arrayptr_freelin {n: int} (xs: arrayptr(a, n), n: size_t(n)): void =
  list_vt_freelin<a>(_array_items{a}(arrayptr_refize(xs)))

// The item at position i, counted from 0.
extern fun{a: t0p} arrayptr_get_at_gint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !arrayptr(a, n), i: g1int(k, i)):<> a = "prim#array_get"
extern fun{a: t0p} arrayptr_get_at_guint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !arrayptr(a, n), i: g1uint(k, i)):<> a = "prim#array_get"
overload arrayptr_get_at with arrayptr_get_at_gint
overload arrayptr_get_at with arrayptr_get_at_guint
overload [] with arrayptr_get_at_gint
overload [] with arrayptr_get_at_guint

// Replaces the item at position i.
extern fun{a: t0p} arrayptr_set_at_gint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !arrayptr(a, n), i: g1int(k, i), x: a):<!wrt> void = "prim#array_set"
extern fun{a: t0p} arrayptr_set_at_guint {n: int} {i: nat | i < n} {k: tkind}
  (xs: !arrayptr(a, n), i: g1uint(k, i), x: a):<!wrt> void = "prim#array_set"
overload arrayptr_set_at with arrayptr_set_at_gint
overload arrayptr_set_at with arrayptr_set_at_guint
overload [] with arrayptr_set_at_gint
overload [] with arrayptr_set_at_guint

// Swaps the item at position i with the contents of a variable.
fn{a: storable} arrayptr_exch_at_gint {n: int}
  (xs: !arrayptr(a, n), i: natLt(n), x: &a >> _):<!wrt> void =
  arrayref_exch_at_gint<a>(_array_shared(xs), i, x)
fn{a: storable} arrayptr_exch_at_guint {n: int}
  (xs: !arrayptr(a, n), i: sizeLt(n), x: &a >> _):<!wrt> void =
  arrayref_exch_at_guint<a>(_array_shared(xs), i, x)
overload arrayptr_exch_at with arrayptr_exch_at_gint
overload arrayptr_exch_at with arrayptr_exch_at_guint

// Swaps two items.
extern fun{a: storable} arrayptr_interchange {n: int}
  (xs: !arrayptr(a, n), i: sizeLt(n), j: sizeLt(n)):<!wrt> void = "rt#arrays.swap"

// Traversals and sorting, with the hooks of the arrayref function of the same name.
fn{a: storable} arrayptr_foreach {n: int} (xs: !arrayptr(a, n), n: size_t(n)): sizeLte(n) =
  arrayref_foreach<a>(_array_shared(xs), n)
fn{a: storable}{e: vt0p} arrayptr_foreach_env {n: int}
  (xs: !arrayptr(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  arrayref_foreach_env<a><e>(_array_shared(xs), n, env)
fn{a: storable} arrayptr_iforeach {n: int} (xs: !arrayptr(a, n), n: size_t(n)): sizeLte(n) =
  arrayref_iforeach<a>(_array_shared(xs), n)
fn{a: storable}{e: vt0p} arrayptr_iforeach_env {n: int}
  (xs: !arrayptr(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  arrayref_iforeach_env<a><e>(_array_shared(xs), n, env)
fn{a: storable} arrayptr_rforeach {n: int} (xs: !arrayptr(a, n), n: size_t(n)): sizeLte(n) =
  arrayref_rforeach<a>(_array_shared(xs), n)
fn{a: storable}{e: vt0p} arrayptr_rforeach_env {n: int}
  (xs: !arrayptr(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  arrayref_rforeach_env<a><e>(_array_shared(xs), n, env)
fn{a: storable} arrayptr_quicksort {n: int} (xs: !arrayptr(a, n), n: size_t(n)): void =
  arrayref_quicksort<a>(_array_shared(xs), n)

// Prints the items with fprint_ref, and a separator between them.
fn{a: storable} fprint_arrayptr {n: int} (out: FILEref, xs: !arrayptr(a, n), n: size_t(n)): void =
  fprint_arrayref<a>(out, _array_shared(xs), n)
fn{a: storable} fprint_arrayptr_sep {n: int}
  (out: FILEref, xs: !arrayptr(a, n), n: size_t(n), separator: string): void =
  fprint_arrayref_sep<a>(out, _array_shared(xs), n, separator)
overload fprint with fprint_arrayptr
overload fprint with fprint_arrayptr_sep
