// Linear arrays, which must be freed or turned into shared ones.

// A linear array of n items. None can be a channel.
absvtype arrayptr (storable+, int)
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
  (lo: int(lo), hi: int(hi)):<!wrt> arrayptr(intBtw(lo, hi), hi - lo) =
  _array_owned(_array_of_list_vt{intBtw(lo, hi)}(list_make_intrange(lo, hi)))
fn{a: storable} arrayptr_make_rlist_vt {n: int}
  (n: int(n), xs: list_vt(a, n)):<!wrt> arrayptr(a, n) =
  arrayptr_make_list_vt<a>(n, list_vt_reverse<a>(xs))
fn{a: storable} arrayptr_tabulate {n: int} (n: size_t(n)): arrayptr(a, n) =
  _array_owned(arrayref_tabulate<a>(n))
fn{a: storable} arrayptr_tabulate_cloref {n: int}
  (n: size_t(n), f: sizeLt(n) -<cloref1> a): arrayptr(a, n) =
  _array_owned(arrayref_tabulate_cloref<a>(n, f))
overload arrayptr with arrayptr_make_arrpsz

// A new array of `count` items of another, from `start` on.
extern fun{a: t0p} arrayptr_make_subarray {n: int} {i, m: int | i + m <= n}
  (xs: arrayref(a, n), start: size_t(i), count: size_t(m)):<!wrt> arrayptr(a, m) = "rt#arrays.part"

// An array of the items of a stream, or of those that `$arrpsz` lists, with its size in `size`.
fn{a: storable} arrayptr_make_stream_vt
  (xs: stream_vt(a), size: &size_t? >> size_t(n)):<!wrt> #[n: nat] arrayptr(a, n) = let
  val items = _array_of_list_vt{a}(stream2list_vt<a>(xs))
in
  size := i2sz(_array_size(items)); _array_owned(items)
end
fn{a: t0p} arrayptr_make_stream
  (xs: stream(a), size: &size_t? >> size_t(n)):<!wrt> #[n: nat] arrayptr(a, n) =
  arrayptr_make_stream_vt<a>(stream_t2vt<a>(xs), size)
fn arrpsz_get_ptrsize {a: storable} {n: int}
  (xs: arrpsz(a, n), size: &size_t? >> size_t(n)):<!wrt> arrayptr(a, n) =
  let val items = arrayref_make_arrpsz(xs) in
    size := i2sz(_array_size(items)); _array_owned(items)
  end

// An array with no items yet, which arrayptr_initize fills with those that the hook writes.
fn{a: storable} arrayptr_make_uninitized {n: int} (n: size_t(n)):<!wrt> arrayptr(a?, n) =
  unsafe_castvwtp0{arrayptr(a?, n)}(arrayref_make_elt<int>(n, 0))
fn{a: storable} arrayptr_initize {n: int}
  (xs: !arrayptr(a?, n) >> arrayptr(a, n), n: size_t(n)): void = let
  val items = list_tabulate_cloref<a>(sz2i(n), lam i =>
    let var x: a? in array_initize$init<a>(i2sz(i), x); x end)
  prval () = unsafe_castvwtp2void{arrayptr(a, n)}(xs)
in
  _array_refill{a}(_array_shared(xs), items)
end
extern fun{a: vt0p} array_initize$init (i: size_t, x: &a? >> a): void
#define arrayptr_initialize arrayptr_initize

// Takes the items out of an array: into a list, or one by one to the hook, by default gclear_ref.
fn{a: storable} arrayptr_imake_list {n: int}
  (xs: !arrayptr(a, n) >> arrayptr(a?!, n), n: size_t(n)): list_vt(a, n) = let
  val items = _array_items{a}(_array_shared(xs))
  prval () = unsafe_castvwtp2void{arrayptr(a?!, n)}(xs)
in
  items
end
fn{a: storable} arrayptr_uninitize {n: int}
  (xs: !arrayptr(a, n) >> arrayptr(a?, n), n: size_t(n)): void = let
  implement list_vt_iappfree$fwork<a> (i, x) = array_uninitize$clear<a>(i2sz(i), x)
in
  list_vt_iappfree<a>(arrayptr_imake_list<a>(xs, n))
end
extern fun{a: vt0p} array_uninitize$clear (i: size_t, x: &a >> a?): void
implement{a} array_uninitize$clear (i, x) = gclear_ref<a>(x)
#define arrayptr_uninitialize arrayptr_uninitize

// Frees an array whose items are not linear.
extern fun arrayptr_free {a: t0p} {n: int} (xs: arrayptr(a, n)):<!wrt> void = "prim#ignore"
overload free with arrayptr_free

// Frees an array, and each item with array_uninitize$clear.
fn{a: storable} arrayptr_freelin {n: int} (xs: arrayptr(a, n), n: size_t(n)): void =
  (arrayptr_uninitize<a>(xs, n); arrayptr_free{a?}(xs))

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
fn{a: storable}{e: vt0p} arrayptr_foreach_env {n: int}
  (xs: !arrayptr(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  _array_foreach<a><e>(_array_shared(xs), env)
fn{a: storable} arrayptr_foreach {n: int} (xs: !arrayptr(a, n), n: size_t(n)): sizeLte(n) =
  let var env: void = () in arrayptr_foreach_env<a><void>(xs, n, env) end
fn{a: storable}{e: vt0p} arrayptr_iforeach_env {n: int}
  (xs: !arrayptr(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  _array_iforeach<a><e>(_array_shared(xs), env)
fn{a: storable} arrayptr_iforeach {n: int} (xs: !arrayptr(a, n), n: size_t(n)): sizeLte(n) =
  let var env: void = () in arrayptr_iforeach_env<a><void>(xs, n, env) end
fn{a: storable}{e: vt0p} arrayptr_rforeach_env {n: int}
  (xs: !arrayptr(a, n), n: size_t(n), env: &e >> _): sizeLte(n) =
  _array_rforeach<a><e>(_array_shared(xs), env)
fn{a: storable} arrayptr_rforeach {n: int} (xs: !arrayptr(a, n), n: size_t(n)): sizeLte(n) =
  let var env: void = () in arrayptr_rforeach_env<a><void>(xs, n, env) end
fn{a: storable} arrayptr_quicksort {n: int} (xs: !arrayptr(a, n), n: size_t(n)): void =
  _array_sort<a>(_array_shared(xs), lam (x, y) => array_quicksort$cmp<a>(x, y))
fn{a: storable} arrayptr_bsearch {n: int} (xs: !arrayptr(a, n), n: size_t(n)):<> sizeLte(n) =
  _array_search<a>(_array_shared(xs), lam x => array_bsearch$ford<a>(x))
fn{a: storable} arrayptr_foreach_fun {n: int}
  (xs: !arrayptr(a, n), n: size_t(n), f: (&a) -<cloref1> void): void =
  _array_visit<a>(_array_shared(xs), lam (i, x) => f(x))

// Prints the items with fprint_ref, and a separator between them.
fn{a: storable} fprint_arrayptr {n: int} (out: FILEref, xs: !arrayptr(a, n), n: size_t(n)): void =
  _fprint_array<a>(out, _array_shared(xs))
fn{a: storable} fprint_arrayptr_sep {n: int}
  (out: FILEref, xs: !arrayptr(a, n), n: size_t(n), separator: string): void = let
  implement fprint_array$sep<> (out) = fprint_string(out, separator)
in
  fprint_arrayptr<a>(out, xs, n)
end
overload fprint with fprint_arrayptr
overload fprint with fprint_arrayptr_sep
