// Mutable cells that can be shared. None can hold a channel.

// A cell; `!r` reads it, and `!r := x` writes it.
abstype ref (storable)

// A new cell.
extern fun{a: storable} ref (x: a):<!wrt> ref(a) = "prim#ref_new"
extern fun{a: storable} ref_make_elt (x: a):<!wrt> ref(a) = "prim#ref_new"

// Reads a cell, or writes it.
extern fun{a: t0p} ref_get_elt (r: ref(a)):<!ref> a = "prim#ref_get"
extern fun{a: t0p} ref_set_elt (r: ref(a), x: a):<!refwrt> void = "prim#ref_set"
overload [] with ref_get_elt
overload [] with ref_set_elt

extern fun _ref_take {a: storable} (r: ref(a)): a = "prim#ref_get"
extern fun _ref_put {a: storable} (r: ref(a), x: a): void = "prim#ref_set"

// Swaps the contents of a cell and a variable.
fn{a: storable} ref_exch_elt (r: ref(a), x: &a >> a):<!refwrt> void =
  let val old = _ref_take{a}(r) in _ref_put{a}(r, x); x := old end
