// Mutable cells that can be shared. None can hold a channel.

// A cell; `!r` reads it, and `!r := x` writes it.
abstype ref (storable)

// A new cell.
extern fun{a: storable} ref (x: a):<!wrt> ref(a) = "prim#ref_new"
extern fun{a: storable} ref_make_elt (x: a):<!wrt> ref(a) = "prim#ref_new"
fn{a: storable} ref_make_type_elt (item: TYPE(a), x: a):<!wrt> ref(a) = ref<a>(x)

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

// Calls f on the contents of a cell, which it may change.
fn ref_app_fun {a: t0p} (r: ref(a), f: (&a >> _) -<0,!wrt> void):<!refwrt> void =
  let var x: a = _ref_take{a}(r) in f(x); _ref_put{a}(r, x) end

fn{a: storable} _ref_content (found: Option_vt(ref(a))): Option_vt(a) =
  case+ found of ~Some_vt(cell) => Some_vt(_ref_take{a}(cell)) | ~None_vt() => None_vt()
fn{k: t0p}{a: storable} _ref_entries (entries: list0(@(k, ref(a)))): List0_vt(@(k, a)) =
  list_map_cloref<@(k, ref(a))><@(k, a)>(g1ofg0_list(entries), lam x => @(x.0, _ref_take{a}(x.1)))
