// Shared queues. Loaded by libats/ML/SATS/qlistref.sats, or with all of ML.

// A queue: the first item in is the first out.
abstype qlistref (storable)
extern castfn _items_of {a: storable} (xs: qlistref(a)): _ring(a)
fn qlistref_make_nil {a: storable} ():<!wrt> qlistref(a) =
  unsafe_cast{qlistref(a)}(_ring_make{a}(8))

// The number of items, and the tests for none.
fn{a: storable} qlistref_length (xs: qlistref(a)): intGte(0) = _ring_size(_items_of(xs))
fn{a: storable} qlistref_is_nil (xs: qlistref(a)): bool = qlistref_length<a>(xs) = 0
fn{a: storable} qlistref_isnot_nil (xs: qlistref(a)): bool = qlistref_length<a>(xs) > 0
overload length with qlistref_length
overload iseqz with qlistref_is_nil
overload isneqz with qlistref_isnot_nil

// Adds an item.
fn{a: storable} qlistref_insert (xs: qlistref(a), x: a):<!ref> void =
  _ring_push{a}(_items_of(xs), x)
overload .insert with qlistref_insert

// Takes out the next item; the _exn form raises NotSomeExn if there is none.
fn{a: storable} qlistref_takeout_opt (xs: qlistref(a)):<!ref> Option_vt(a) =
  _ring_remove_opt{a}(_items_of(xs), 0)
fn{a: storable} qlistref_takeout_exn (xs: qlistref(a)):<!ref> a =
  _or_raise<a>(qlistref_takeout_opt<a>(xs))
overload .takeout with qlistref_takeout_exn
overload .takeout_opt with qlistref_takeout_opt

// Takes out all the items.
fn{a: storable} qlistref_takeout_list (xs: qlistref(a)):<!ref> List0_vt(a) =
  _ring_drain<a>(_items_of(xs))
