// Linear ordered maps. Loaded by libats/SATS/linmap_avltree.sats and its like.

// A map, ordered by compare_key_key. No item can be a channel.
absvtype map (t@ype, storable)
extern castfn _owned {k: t0p; a: storable} (xs: map_type(k, ref(a))): map(k, a)
extern castfn _shared {k: t0p; a: storable} (xs: !map(k, a)): map_type(k, ref(a))
extern castfn _given_up {k: t0p; a: storable} (xs: map(k, a)): map_type(k, ref(a))

// The empty map, the tests for it, and the number of entries.
fn linmap_nil {k: t0p; a: storable} ():<> map(k, a) = _owned(funmap_nil{k, ref(a)}())
fn linmap_is_nil {k: t0p; a: storable} (xs: !map(k, a)):<> bool = funmap_is_nil(_shared(xs))
fn linmap_isnot_nil {k: t0p; a: storable} (xs: !map(k, a)):<> bool = ~linmap_is_nil(xs)
fn{k: t0p; a: storable} linmap_size (xs: !map(k, a)):<> size_t =
  funmap_size<k, ref(a)>(_shared(xs))
#define linmap_make_nil linmap_nil

// Frees a map; linmap_freelin also frees each item with the hook, by default gclear_ref.
extern fun{k, a: t0p} linmap_free (xs: map(k, a)):<!wrt> void = "prim#ignore"
fn{k: t0p; a: storable} linmap_freelin (xs: map(k, a)):<!wrt> void =
  funmap_foreach_cloref<k, ref(a)>(_given_up(xs), lam (_, cell) =>
    let var item: a = _ref_take{a}(cell) in linmap_freelin$clear<a>(item) end)
extern fun{a: vt0p} linmap_freelin$clear (x: &a >> a?):<!wrt> void
implement{a} linmap_freelin$clear (x) = gclear_ref<a>(x)

// Finds, sets or removes the item of a key, and gives the item that it had.
fn{k, a: t0p} linmap_search_opt (xs: !map(k, a), key: k): Option_vt(a) =
  _ref_content<a>(funmap_search<k, ref(a)>(_shared(xs), key))
fn{k: t0p; a: storable} linmap_insert_opt
  (xs: &map(k, a) >> _, key: k, item: a): Option_vt(a) = let
  var tree = _given_up(xs)
  val old = funmap_insert<k, ref(a)>(tree, key, ref<a>(item))
in
  xs := _owned(tree); _ref_content<a>(old)
end
fn{k: t0p; a: storable} linmap_takeout_opt (xs: &map(k, a) >> _, key: k): Option_vt(a) = let
  var tree = _given_up(xs)
  val old = funmap_takeout<k, ref(a)>(tree, key)
in
  xs := _owned(tree); _ref_content<a>(old)
end

// The same operations, which put the item in a variable and tell whether there was one.
fn{k, a: t0p} linmap_search
  (xs: !map(k, a), key: k, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(linmap_search_opt<k, a>(xs, key), res)
fn{k: t0p; a: storable} linmap_insert
  (xs: &map(k, a) >> _, key: k, item: a, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(linmap_insert_opt<k, a>(xs, key, item), res)
fn{k: t0p; a: storable} linmap_takeout
  (xs: &map(k, a) >> _, key: k, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(linmap_takeout_opt<k, a>(xs, key), res)

// Sets the item of a key; or removes it, and tells whether there was one.
fn{k: t0p; a: storable} linmap_insert_any (xs: &map(k, a) >> _, key: k, item: a): void =
  xs := _owned(_map_with<k, ref(a)>(_given_up(xs), @(key, ref<a>(item))))
fn{k, a: t0p} linmap_remove (xs: &map(k, a) >> _, key: k): bool =
  option2bool_vt<a>(linmap_takeout_opt<k, a>(xs, key))

// The entries, in rising order of their keys; linmap_listize also frees the map.
fn{k: t0p; a: storable} linmap_listize (xs: map(k, a)):<!wrt> List0_vt(@(k, a)) =
  _ref_entries<k><a>(funmap_listize<k, ref(a)>(_given_up(xs)))
fn{k, a: t0p} linmap_listize1 (xs: !map(k, a)):<!wrt> List0_vt(@(k, a)) =
  linmap_listize<k, a>(_owned(_shared(xs)))

// Calls the hook on each key and its item, which it may change.
fn{k: t0p; a: storable}{e: vt0p} linmap_foreach_env (xs: !map(k, a), env: &e >> _): void = let
  implement _map_step<k, ref(a)><e> (key, cell, env) =
    let var item: a = _ref_take{a}(cell) in
      linmap_foreach$fwork<k, a><e>(key, item, env); _ref_put{a}(cell, item)
    end
in
  _map_walk<k, ref(a)><e>(_shared(xs), env)
end
fn{k: t0p; a: storable} linmap_foreach (xs: !map(k, a)): void =
  let var env: void = () in linmap_foreach_env<k, a><void>(xs, env) end
extern fun{k: t0p; a: vt0p}{e: vt0p} linmap_foreach$fwork
  (key: k, item: &a >> _, env: &e >> _): void

// Prints the entries as fprint_hashtbl does, with hooks of its own.
fn{k, a: t0p} fprint_linmap (out: FILEref, xs: !map(k, a)): void = let
  implement fprint_hashtbl$sep<> (out) = fprint_linmap$sep<>(out)
  implement fprint_hashtbl$mapto<> (out) = fprint_linmap$mapto<>(out)
in
  _fprint_entries<k, a>(out, list0_of_list_vt(linmap_listize1<k, a>(xs)))
end
extern fun{} fprint_linmap$sep (out: FILEref): void
extern fun{} fprint_linmap$mapto (out: FILEref): void
implement{} fprint_linmap$sep (out) = fprint_string(out, "; ")
implement{} fprint_linmap$mapto (out) = fprint_string(out, "->")
overload fprint with fprint_linmap
