// Linear double-ended queues of a fixed capacity. Loaded by libats/SATS/deqarray.sats.

// A double-ended queue with room for m items, which holds n. None can be a channel.
absvtype deqarray (storable, int, int)
vtypedef deqarray (a: storable) = [m, n: int] deqarray(a, m, n)
extern praxi lemma_deqarray_param {a: storable} {m, n: int}
  (xs: !deqarray(a, m, n)): [m >= n; n >= 0] void

extern castfn _items_of {a: storable} {m, n: int} (xs: !deqarray(a, m, n)): _ring(a)
extern praxi _resized {k: int} {a: storable} {m, n: int}
  (xs: !deqarray(a, m, n) >> deqarray(a, m, k)): void

// Makes an empty one, or frees one.
fn{a: storable} deqarray_make_cap {m: int} (capacity: size_t(m)):<!wrt> deqarray(a, m, 0) =
  unsafe_castvwtp0{deqarray(a, m, 0)}(_ring_make{a}(sz2i(capacity)))
extern fun deqarray_free_nil {a: storable} {m: int}
  (xs: deqarray(a, m, 0)):<!wrt> void = "prim#ignore"

// The number of items, and how many there is room for.
fn deqarray_get_size {a: storable} {m, n: int} (xs: !deqarray(a, m, n)):<> size_t(n) =
  unsafe_cast{size_t(n)}(_ring_size(_items_of(xs)))
fn deqarray_get_capacity {a: storable} {m, n: int} (xs: !deqarray(a, m, n)):<> size_t(m) =
  unsafe_cast{size_t(m)}(_ring_capacity(_items_of(xs)))

// Tests for no item, and for no room.
fn deqarray_is_nil {a: storable} {m, n: int} (xs: !deqarray(a, m, n)):<> bool(n == 0) =
  deqarray_get_size(xs) = 0
fn deqarray_isnot_nil {a: storable} {m, n: int} (xs: !deqarray(a, m, n)):<> bool(n > 0) =
  deqarray_get_size(xs) > 0
fn deqarray_is_full {a: storable} {m, n: int} (xs: !deqarray(a, m, n)):<> bool(m == n) =
  deqarray_get_capacity(xs) = deqarray_get_size(xs)
fn deqarray_isnot_full {a: storable} {m, n: int} (xs: !deqarray(a, m, n)):<> bool(m > n) =
  deqarray_get_capacity(xs) > deqarray_get_size(xs)

// Adds an item at the front; the _opt form gives it back if there is no room.
fn{a: storable} deqarray_insert_atbeg {m, n: int | m > n}
  (xs: !deqarray(a, m, n) >> deqarray(a, m, n + 1), x: a):<!wrt> void =
  let prval () = _resized{n + 1}(xs) in _ring_insert{a}(_items_of(xs), 0, x) end
fn{a: storable} deqarray_insert_atbeg_opt (xs: !deqarray(a) >> _, x: a):<!wrt> Option_vt(a) =
  if deqarray_isnot_full(xs) then (deqarray_insert_atbeg<a>(xs, x); None_vt()) else Some_vt(x)

// Takes out the item at the front.
fn{a: storable} deqarray_takeout_atbeg {m, n: int | n > 0}
  (xs: !deqarray(a, m, n) >> deqarray(a, m, n - 1)):<!wrt> a =
  let prval () = _resized{n - 1}(xs) in _ring_remove{a}(_items_of(xs), 0) end
fn{a: storable} deqarray_takeout_atbeg_opt (xs: !deqarray(a) >> _):<!wrt> Option_vt(a) =
  ifopt_vt(deqarray_isnot_nil(xs), deqarray_takeout_atbeg<a>(xs))

// Adds an item at the back; the _opt form gives it back if there is no room.
fn{a: storable} deqarray_insert_atend {m, n: int | m > n}
  (xs: !deqarray(a, m, n) >> deqarray(a, m, n + 1), x: a):<!wrt> void =
  let prval () = _resized{n + 1}(xs) in _ring_push{a}(_items_of(xs), x) end
fn{a: storable} deqarray_insert_atend_opt (xs: !deqarray(a) >> _, x: a):<!wrt> Option_vt(a) =
  if deqarray_isnot_full(xs) then (deqarray_insert_atend<a>(xs, x); None_vt()) else Some_vt(x)

// Takes out the item at the back.
fn{a: storable} deqarray_takeout_atend {m, n: int | n > 0}
  (xs: !deqarray(a, m, n) >> deqarray(a, m, n - 1)):<!wrt> a =
  let prval () = _resized{n - 1}(xs) in _or_raise<a>(_ring_pop_opt{a}(_items_of(xs))) end
fn{a: storable} deqarray_takeout_atend_opt (xs: !deqarray(a) >> _):<!wrt> Option_vt(a) =
  ifopt_vt(deqarray_isnot_nil(xs), deqarray_takeout_atend<a>(xs))

// Reads or replaces the item at position i, counted from the front.
fn{a: t0p} deqarray_get_at {m, n: int} (xs: !deqarray(a, m, n), i: sizeLt(n)):<> a =
  _ring_take{a}(_items_of(xs), sz2i(i))
fn{a: t0p} deqarray_set_at {m, n: int} (xs: !deqarray(a, m, n), i: sizeLt(n), x: a):<!wrt> void =
  _ring_put{a}(_items_of(xs), sz2i(i), x)

// Calls $fwork on each item, for as long as $cont agrees.
fn{a: storable}{e: vt0p} deqarray_foreach_env {m, n: int}
  (xs: !deqarray(a, m, n), env: &e >> _): void = let
  implement _array_step<a><e> (i, x, env) =
    deqarray_foreach$cont<a><e>(x, env) && (deqarray_foreach$fwork<a><e>(x, env); true)
in
  ignoret(_ring_walk<a><e>(_items_of(xs), false, env))
end
fn{a: storable} deqarray_foreach {m, n: int} (xs: !deqarray(a, m, n)): void =
  let var env: void = () in deqarray_foreach_env<a><void>(xs, env) end
extern fun{a: vt0p}{e: vt0p} deqarray_foreach$fwork (x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} deqarray_foreach$cont (x: &a, env: &e): bool
implement{a}{e} deqarray_foreach$cont (x, env) = true

// Prints the items with fprint_ref, and the hook's separator: by default a comma and a space.
fn{a: storable} fprint_deqarray {m, n: int} (out: FILEref, xs: !deqarray(a, m, n)): void =
  _fprint_ring<a>(out, _items_of(xs), lam () => fprint_deqarray$sep<>(out))
fn{a: storable} fprint_deqarray_sep {m, n: int}
  (out: FILEref, xs: !deqarray(a, m, n), separator: string): void =
  _fprint_ring<a>(out, _items_of(xs), lam () => fprint_string(out, separator))
extern fun{} fprint_deqarray$sep (out: FILEref): void
implement{} fprint_deqarray$sep (out) = fprint_string(out, ", ")
overload fprint with fprint_deqarray
overload fprint with fprint_deqarray_sep
