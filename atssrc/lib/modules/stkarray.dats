// Linear stacks of a fixed capacity. Loaded by libats/SATS/stkarray.sats.

// A stack with room for m items, which holds n. None can be a channel.
absvtype stkarray (storable, int, int)
vtypedef stkarray (a: storable) = [m, n: int] stkarray(a, m, n)
extern praxi lemma_stkarray_param {a: storable} {m, n: int}
  (xs: !stkarray(a, m, n)): [m >= n; n >= 0] void

extern castfn _items_of {a: storable} {m, n: int} (xs: !stkarray(a, m, n)): _ring(a)
extern praxi _resized {k: int} {a: storable} {m, n: int}
  (xs: !stkarray(a, m, n) >> stkarray(a, m, k)): void

// Makes an empty one, or frees one.
fn{a: storable} stkarray_make_cap {m: int} (capacity: size_t(m)):<!wrt> stkarray(a, m, 0) =
  unsafe_castvwtp0{stkarray(a, m, 0)}(_ring_make{a}(sz2i(capacity)))
extern fun stkarray_free_nil {a: storable} {m: int}
  (xs: stkarray(a, m, 0)):<!wrt> void = "prim#ignore"

// The number of items, and how many there is room for.
fn stkarray_get_size {a: storable} {m, n: int} (xs: !stkarray(a, m, n)):<> size_t(n) =
  unsafe_cast{size_t(n)}(_ring_size(_items_of(xs)))
fn stkarray_get_capacity {a: storable} {m, n: int} (xs: !stkarray(a, m, n)):<> size_t(m) =
  unsafe_cast{size_t(m)}(_ring_capacity(_items_of(xs)))

// Tests for no item, and for no room.
fn stkarray_is_nil {a: storable} {m, n: int} (xs: !stkarray(a, m, n)):<> bool(n == 0) =
  stkarray_get_size(xs) = 0
fn stkarray_isnot_nil {a: storable} {m, n: int} (xs: !stkarray(a, m, n)):<> bool(n > 0) =
  stkarray_get_size(xs) > 0
fn stkarray_is_full {a: storable} {m, n: int} (xs: !stkarray(a, m, n)):<> bool(m == n) =
  stkarray_get_capacity(xs) = stkarray_get_size(xs)
fn stkarray_isnot_full {a: storable} {m, n: int} (xs: !stkarray(a, m, n)):<> bool(m > n) =
  stkarray_get_capacity(xs) > stkarray_get_size(xs)

// Adds an item on top; the _opt form gives it back if there is no room.
fn{a: storable} stkarray_insert {m, n: int | m > n}
  (xs: !stkarray(a, m, n) >> stkarray(a, m, n + 1), x: a):<!wrt> void =
  let prval () = _resized{n + 1}(xs) in _ring_push{a}(_items_of(xs), x) end
fn{a: storable} stkarray_insert_opt (xs: !stkarray(a) >> _, x: a):<!wrt> Option_vt(a) =
  if stkarray_isnot_full(xs) then (stkarray_insert<a>(xs, x); None_vt()) else Some_vt(x)

// Takes out the item on top.
fn{a: storable} stkarray_takeout {m, n: int | n > 0}
  (xs: !stkarray(a, m, n) >> stkarray(a, m, n - 1)):<!wrt> a =
  let prval () = _resized{n - 1}(xs) in _or_raise<a>(_ring_pop_opt{a}(_items_of(xs))) end
fn{a: storable} stkarray_takeout_opt (xs: !stkarray(a) >> _):<!wrt> Option_vt(a) =
  ifopt_vt(stkarray_isnot_nil(xs), stkarray_takeout<a>(xs))

// The items as an array, the top one last.
fn{a: storable} stkarray_getfree_arrayptr {m, n: int}
  (xs: stkarray(a, m, n)):<!wrt> arrayptr(a, n) =
  let val items = _ring_drain<a>(_items_of(xs)) prval () = unsafe_cast2void(xs) in
    unsafe_castvwtp0{arrayptr(a, n)}(_array_of_list_vt{a}(items))
  end

// Calls $fwork on each item from the top, for as long as $cont agrees.
fn{a: storable}{e: vt0p} stkarray_foreach_env {m, n: int}
  (xs: !stkarray(a, m, n), env: &e >> _): sizeLte(n) = let
  implement _array_step<a><e> (i, x, env) =
    stkarray_foreach$cont<a><e>(x, env) && (stkarray_foreach$fwork<a><e>(x, env); true)
in
  unsafe_cast{sizeLte(n)}(_ring_walk<a><e>(_items_of(xs), true, env))
end
fn{a: storable} stkarray_foreach {m, n: int} (xs: !stkarray(a, m, n)): sizeLte(n) =
  let var env: void = () in stkarray_foreach_env<a><void>(xs, env) end
extern fun{a: vt0p}{e: vt0p} stkarray_foreach$fwork (x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} stkarray_foreach$cont (x: &a, env: &e): bool
implement{a}{e} stkarray_foreach$cont (x, env) = true

// Prints the items with fprint_ref, and the hook's separator: by default a comma and a space.
fn{a: storable} fprint_stkarray {m, n: int} (out: FILEref, xs: !stkarray(a, m, n)): void =
  _fprint_ring<a>(out, _items_of(xs), lam () => fprint_stkarray$sep<>(out))
fn{a: storable} fprint_stkarray_sep {m, n: int}
  (out: FILEref, xs: !stkarray(a, m, n), separator: string): void =
  _fprint_ring<a>(out, _items_of(xs), lam () => fprint_string(out, separator))
extern fun{} fprint_stkarray$sep (out: FILEref): void
implement{} fprint_stkarray$sep (out) = fprint_string(out, ", ")
overload fprint with fprint_stkarray
overload fprint with fprint_stkarray_sep
