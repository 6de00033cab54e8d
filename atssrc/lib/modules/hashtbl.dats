// Linear hash tables. Loaded by libats/SATS/hashtbl_chain.sats and its like.

// A table, with the hooks of the ML library's. No item can be a channel.
absvtype hashtbl (t@ype, storable)
extern castfn _shared {k: t0p; a: storable} (xs: !hashtbl(k, a)): $MAIN.hashtbl(k, ref(a))

// Makes an empty table with this many chains, or frees a table.
fn{k: t0p; a: storable} hashtbl_make_nil (capacity: sizeGte(1)): hashtbl(k, a) =
  unsafe_castvwtp0{hashtbl(k, a)}($MAIN.hashtbl_make_nil<k, ref(a)>(capacity))
extern fun{k, a: t0p} hashtbl_free (xs: hashtbl(k, a)): void = "prim#ignore"

// The number of entries, and of chains.
fn hashtbl_get_size {k: t0p; a: storable} (xs: !hashtbl(k, a)):<> sizeGte(0) =
  $MAIN.hashtbl_get_size(_shared(xs))
fn hashtbl_get_capacity {k: t0p; a: storable} (xs: !hashtbl(k, a)):<> sizeGte(1) =
  $MAIN.hashtbl_get_capacity(_shared(xs))

// Finds, sets or removes the item of a key, and gives the item that it had.
fn{k, a: t0p} hashtbl_search_opt (xs: !hashtbl(k, a), key: k): Option_vt(a) =
  _ref_content<a>($MAIN.hashtbl_search<k, ref(a)>(_shared(xs), key))
fn{k: t0p; a: storable} hashtbl_insert_opt (xs: !hashtbl(k, a), key: k, item: a): Option_vt(a) =
  _ref_content<a>($MAIN.hashtbl_insert<k, ref(a)>(_shared(xs), key, ref<a>(item)))
fn{k: t0p; a: storable} hashtbl_takeout_opt (xs: !hashtbl(k, a), key: k): Option_vt(a) =
  _ref_content<a>($MAIN.hashtbl_takeout<k, ref(a)>(_shared(xs), key))

// The same operations, which put the item in a variable and tell whether there was one.
fn{k, a: t0p} hashtbl_search
  (xs: !hashtbl(k, a), key: k, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(hashtbl_search_opt<k, a>(xs, key), res)
fn{k: t0p; a: storable} hashtbl_insert
  (xs: !hashtbl(k, a), key: k, item: a, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(hashtbl_insert_opt<k, a>(xs, key, item), res)
fn{k: t0p; a: storable} hashtbl_takeout
  (xs: !hashtbl(k, a), key: k, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(hashtbl_takeout_opt<k, a>(xs, key), res)

// Adds an entry, which hides any other with its key; or removes one, and tells whether it could.
fn{k: t0p; a: storable} hashtbl_insert_any (xs: !hashtbl(k, a), key: k, item: a): void =
  $MAIN.hashtbl_insert_any<k, ref(a)>(_shared(xs), key, ref<a>(item))
fn{k, a: t0p} hashtbl_remove (xs: !hashtbl(k, a), key: k): bool =
  $MAIN.hashtbl_remove<k, ref(a)>(_shared(xs), key)

// All the entries; hashtbl_takeout_all also removes them, and hashtbl_listize frees the table.
fn{k, a: t0p} hashtbl_listize1 (xs: !hashtbl(k, a)):<!wrt> List0_vt(@(k, a)) =
  _ref_entries<k><a>($MAIN.hashtbl_listize1<k, ref(a)>(_shared(xs)))
fn{k: t0p; a: storable} hashtbl_takeout_all (xs: !hashtbl(k, a)): List0_vt(@(k, a)) =
  _ref_entries<k><a>($MAIN.hashtbl_takeout_all<k, ref(a)>(_shared(xs)))
fn{k: t0p; a: storable} hashtbl_listize (xs: hashtbl(k, a)):<!wrt> List0_vt(@(k, a)) =
  let val entries = hashtbl_takeout_all<k, a>(xs) prval () = unsafe_cast2void(xs) in entries end

// Calls f, or the hook, on each key and its item, which it may change.
fn{k: t0p; a: storable}{e: vt0p} hashtbl_foreach_env (xs: !hashtbl(k, a), env: &e >> _): void =
  let
    implement $MAIN.hashtbl_foreach$fwork<k, ref(a)><e> (key, cell, env) =
      let var item: a = _ref_take{a}(cell) in
        hashtbl_foreach$fwork<k, a><e>(key, item, env); _ref_put{a}(cell, item)
      end
  in
    $MAIN.hashtbl_foreach_env<k, ref(a)><e>(_shared(xs), env)
  end
fn{k: t0p; a: storable} hashtbl_foreach (xs: !hashtbl(k, a)): void =
  let var env: void = () in hashtbl_foreach_env<k, a><void>(xs, env) end
fn{k: t0p; a: storable} hashtbl_foreach_cloref
  (xs: !hashtbl(k, a), f: (k, &a >> _) -<cloref1> void): void = let
  implement hashtbl_foreach$fwork<k, a><void> (key, item, env) = f(key, item)
in
  hashtbl_foreach<k, a>(xs)
end
extern fun{k: t0p; a: vt0p}{e: vt0p} hashtbl_foreach$fwork
  (key: k, item: &a >> _, env: &e >> _): void

// Prints the entries as for the ML library's table.
fn{k, a: t0p} fprint_hashtbl (out: FILEref, xs: !hashtbl(k, a)): void =
  _fprint_entries<k, a>(out, list0_of_list_vt(hashtbl_listize1<k, a>(xs)))
overload fprint with fprint_hashtbl
