// Shared stacks. Loaded by libats/ML/SATS/slistref.sats, or with all of ML.

// A stack: the last item in is the first out.
abstype slistref (storable)
extern castfn _items_of {a: storable} (xs: slistref(a)): _ring(a)
fn slistref_make_nil {a: storable} ():<!wrt> slistref(a) =
  unsafe_cast{slistref(a)}(_ring_make{a}(8))

// The number of items, and the tests for none.
fn{a: storable} slistref_length (xs: slistref(a)): intGte(0) = _ring_size(_items_of(xs))
fn{a: storable} slistref_is_nil (xs: slistref(a)): bool = slistref_length<a>(xs) = 0
fn{a: storable} slistref_isnot_nil (xs: slistref(a)): bool = slistref_length<a>(xs) > 0
#define slistref_is_cons slistref_isnot_nil
overload length with slistref_length
overload iseqz with slistref_is_nil
overload isneqz with slistref_isnot_nil

// Adds an item.
fn{a: storable} slistref_insert (xs: slistref(a), x: a):<!ref> void =
  _ring_push{a}(_items_of(xs), x)
overload .insert with slistref_insert

// Takes out the next item; the _exn form raises NotSomeExn if there is none.
fn{a: storable} slistref_takeout_opt (xs: slistref(a)):<!ref> Option_vt(a) =
  _ring_pop_opt{a}(_items_of(xs))
fn{a: storable} slistref_takeout_exn (xs: slistref(a)):<!ref> a =
  _or_raise<a>(slistref_takeout_opt<a>(xs))
overload .takeout with slistref_takeout_exn
overload .takeout_opt with slistref_takeout_opt
