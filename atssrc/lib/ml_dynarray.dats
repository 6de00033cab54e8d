// Shared arrays that grow. An index out of range raises ArraySubscriptExn.

// An array; the new one is empty, with room for this many items.
abstype dynarray (storable)
extern castfn _growing {a: storable} (xs: dynarray(a)): _ring(a)
fn{a: storable} dynarray_make_nil (capacity: sizeGte(1)): dynarray(a) =
  unsafe_cast{dynarray(a)}(_ring_make{a}(sz2i(capacity)))

// The number of items, and how many there is room for.
fn dynarray_get_size {a: storable} (xs: dynarray(a)): size_t = i2sz(_ring_size(_growing(xs)))
fn dynarray_get_capacity {a: storable} (xs: dynarray(a)): size_t =
  i2sz(_ring_capacity(_growing(xs)))
overload .size with dynarray_get_size
overload .capacity with dynarray_get_capacity

// Reads or replaces the item at position i, counted from 0.
fn{a: t0p} dynarray_get_at_exn (xs: dynarray(a), i: size_t): a =
  _ring_take{a}(_growing(xs), _checked_index(sz2i(i), _ring_size(_growing(xs))))
fn{a: t0p} dynarray_set_at_exn (xs: dynarray(a), i: size_t, x: a): void =
  _ring_put{a}(_growing(xs), _checked_index(sz2i(i), _ring_size(_growing(xs))), x)
overload [] with dynarray_get_at_exn
overload [] with dynarray_set_at_exn

// Adds an item; it is given back if the position is beyond the end.
fn{a: storable} dynarray_insert_at (xs: dynarray(a), i: size_t, x: a): Option_vt(a) =
  if i > dynarray_get_size(xs) then Some_vt(x)
  else (_ring_insert{a}(_growing(xs), sz2i(i), x); None_vt())
fn{a: storable} dynarray_insert_atbeg (xs: dynarray(a), x: a): Option_vt(a) =
  dynarray_insert_at<a>(xs, i2sz(0), x)
fn{a: storable} dynarray_insert_atend (xs: dynarray(a), x: a): Option_vt(a) =
  dynarray_insert_at<a>(xs, dynarray_get_size(xs), x)
overload .insbeg with dynarray_insert_atbeg
overload .insend with dynarray_insert_atend

// Takes out an item, if there is one at the position.
fn{a: storable} dynarray_takeout_at (xs: dynarray(a), i: size_t): Option_vt(a) =
  _ring_remove_opt{a}(_growing(xs), sz2i(i))
fn{a: storable} dynarray_takeout_atbeg (xs: dynarray(a)): Option_vt(a) =
  _ring_remove_opt{a}(_growing(xs), 0)
fn{a: storable} dynarray_takeout_atend (xs: dynarray(a)): Option_vt(a) =
  _ring_pop_opt{a}(_growing(xs))

// All the items; dynarray_listize0 also removes them.
fn{a: t0p} dynarray_listize0 (xs: dynarray(a)): list0(a) =
  list0_of_list_vt(_ring_drain<a>(_growing(xs)))
fn{a: t0p} dynarray_listize1 (xs: dynarray(a)): list0(a) =
  list0_of_list_vt(_ring_items<a>(_growing(xs)))
overload .listize0 with dynarray_listize0
overload .listize1 with dynarray_listize1

// Prints the items as fprint_arrayref does.
fn{a: t0p} fprint_dynarray (out: FILEref, xs: dynarray(a)): void =
  _fprint_ring<a>(out, _growing(xs), lam () => fprint_array$sep<>(out))
fn{a: t0p} fprint_dynarray_sep (out: FILEref, xs: dynarray(a), separator: string): void =
  _fprint_ring<a>(out, _growing(xs), lam () => fprint_string(out, separator))
