// Shared arrays that know their size. An index out of range raises ArraySubscriptExn.

// An array. No item can be a channel.
abstype arrszref (storable)

extern castfn _sized {a: storable} {n: int} (xs: arrayref(a, n)):<> arrszref(a)
extern castfn _unsized {a: storable} (xs: arrszref(a)):<> [n: nat] arrayref(a, n)

fn _checked_index {n: int} (i: int, size: int(n)): natLt(n) =
  let val i = g1ofg0(i) in if i >= 0 && i < size then i else $raise ArraySubscriptExn() end

extern fun _item {a: t0p} (fault: exn, xs: arrszref(a), i: int): a = "prim#item"
extern fun _set_item {a: t0p} (fault: exn, xs: arrszref(a), i: int, x: a): void = "prim#set_item"

// An array of the items that `$arrpsz` lists.
extern castfn arrszref_make_arrpsz {a: storable} {n: int} (xs: arrpsz(a, n)):<!wrt> arrszref(a)
overload arrszref with arrszref_make_arrpsz

// The same array as an arrayref, with the size known at run time.
fn arrszref_make_arrayref {a: storable} {n: int}
  (xs: arrayref(a, n), n: size_t(n)):<!wrt> arrszref(a) = _sized(xs)

// The same array as an arrszref, with the size in its type and in the variable.
fn arrszref_get_refsize {a: storable}
  (xs: arrszref(a), size: &size_t? >> size_t(n)):<!wrt> #[n: nat] arrayref(a, n) =
  let val items = _unsized(xs) in size := i2sz(_array_size(items)); items end

// A new array, made as the arrayref function of the same name makes one.
extern fun{a: t0p} arrszref_make_elt (n: size_t, x: a):<!wrt> arrszref(a) = "rt#arrays.filled"
extern fun{a: t0p} arrszref_make_list (xs: List(a)):<!wrt> arrszref(a) = "rt#arrays.from_list"
fn{a: t0p} arrszref_make_rlist (xs: List(a)):<!wrt> arrszref(a) =
  _sized(_array_of_list_vt{a}(list_reverse<a>(xs)))
fn{a: storable} arrszref_tabulate (n: size_t): arrszref(a) = _sized(arrayref_tabulate<a>(g1ofg0(n)))
fn{a: storable} arrszref_tabulate_cloref {n: int}
  (n: size_t(n), f: sizeLt(n) -<cloref1> a): arrszref(a) = _sized(arrayref_tabulate_cloref<a>(n, f))

// The number of items.
extern fun arrszref_get_size {a: storable} (xs: arrszref(a)):<> size_t = "prim#array_length"
overload size with arrszref_get_size
overload .size with arrszref_get_size

// The item at position i, counted from 0.
fn{a: t0p} arrszref_get_at_gint {k: tkind} (xs: arrszref(a), i: g0int(k)):<!exnref> a =
  let val value: int = g0i2i(i) in
    (if value < 0 then $raise ArraySubscriptExn()); _item{a}(ArraySubscriptExn(), xs, value)
  end
fn{a: t0p} arrszref_get_at_guint {k: tkind} (xs: arrszref(a), i: g0uint(k)):<!exnref> a =
  arrszref_get_at_gint<a>(xs, g0uint2int<k, int_kind>(i))
#define arrszref_get_at_size arrszref_get_at_guint
overload arrszref_get_at with arrszref_get_at_gint
overload arrszref_get_at with arrszref_get_at_guint
overload [] with arrszref_get_at_gint
overload [] with arrszref_get_at_guint

// Replaces the item at position i.
fn{a: t0p} arrszref_set_at_gint {k: tkind} (xs: arrszref(a), i: g0int(k), x: a):<!exnrefwrt> void =
  let val value: int = g0i2i(i) in
    (if value < 0 then $raise ArraySubscriptExn()); _set_item{a}(ArraySubscriptExn(), xs, value, x)
  end
fn{a: t0p} arrszref_set_at_guint {k: tkind}
  (xs: arrszref(a), i: g0uint(k), x: a):<!exnrefwrt> void =
  arrszref_set_at_gint<a>(xs, g0uint2int<k, int_kind>(i), x)
#define arrszref_set_at_size arrszref_set_at_guint
overload arrszref_set_at with arrszref_set_at_gint
overload arrszref_set_at with arrszref_set_at_guint
overload [] with arrszref_set_at_gint
overload [] with arrszref_set_at_guint

// Swaps the item at position i with the contents of a variable.
fn{a: storable} arrszref_exch_at_gint (xs: arrszref(a), i: int, x: &a >> _):<!exnrefwrt> void =
  let val xs = _unsized(xs) in
    arrayref_exch_at_gint<a>(xs, _checked_index(i, _array_size(xs)), x)
  end
fn{a: storable} arrszref_exch_at_size (xs: arrszref(a), i: size_t, x: &a >> _):<!exnrefwrt> void =
  arrszref_exch_at_gint<a>(xs, sz2i(i), x)
#define arrszref_exch_at_guint arrszref_exch_at_size
overload arrszref_exch_at with arrszref_exch_at_gint
overload arrszref_exch_at with arrszref_exch_at_size

// Swaps two items.
fn{a: storable} arrszref_interchange (xs: arrszref(a), i: size_t, j: size_t):<!exnrefwrt> void = let
  val xs = _unsized(xs)
  val n = _array_size(xs)
in
  arrayref_interchange<a>(xs, i2sz(_checked_index(sz2i(i), n)), i2sz(_checked_index(sz2i(j), n)))
end

// Moves item j to position i, and each item between them one place toward j.
fn{a: storable} arrszref_subcirculate (xs: arrszref(a), i: size_t, j: size_t):<!exnrefwrt> void =
  let val xs = _unsized(xs) val n = _array_size(xs) in
    arrayref_subcirculate<a>(xs, i2sz(_checked_index(sz2i(i), n)), i2sz(_checked_index(sz2i(j), n)))
  end

// A linear stream of the items, each read when it is asked for.
fn{a: t0p} streamize_arrszref_elt (xs: arrszref(a)): stream_vt(a) =
  let val xs = _unsized(xs) in streamize_arrayref_elt<a>(xs, i2sz(_array_size(xs))) end

// Prints the items with fprint_ref, and a separator between them.
fn{a: t0p} fprint_arrszref (out: FILEref, xs: arrszref(a)): void =
  let val xs = _unsized(xs) in fprint_arrayref<a>(out, xs, i2sz(_array_size(xs))) end
fn{a: t0p} fprint_arrszref_sep (out: FILEref, xs: arrszref(a), separator: string): void = let
  val xs = _unsized(xs)
in
  fprint_arrayref_sep<a>(out, xs, i2sz(_array_size(xs)), separator)
end
overload fprint with fprint_arrszref
overload fprint with fprint_arrszref_sep
