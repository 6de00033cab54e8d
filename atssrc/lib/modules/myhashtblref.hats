// A hash table for the types that the program calls `key` and `itm`.
// Read by #include "libats/ML/HATS/myhashtblref.hats".

// The table.
typedef myhashtbl = hashtbl(key, itm)

// The operations of a hashtbl, and their methods.
fn myhashtbl_make_nil (capacity: intGte(1)): myhashtbl = hashtbl_make_nil<key, itm>(i2sz(capacity))
fn myhashtbl_get_size (xs: myhashtbl): intGte(0) = sz2i(hashtbl_get_size(xs))
fn myhashtbl_get_capacity (xs: myhashtbl): intGte(1) = sz2i(hashtbl_get_capacity(xs))
fn myhashtbl_search (xs: myhashtbl, k: key): Option_vt(itm) = hashtbl_search<key, itm>(xs, k)
fn myhashtbl_insert (xs: myhashtbl, k: key, x: itm): Option_vt(itm) =
  hashtbl_insert<key, itm>(xs, k, x)
fn myhashtbl_insert_any (xs: myhashtbl, k: key, x: itm): void =
  hashtbl_insert_any<key, itm>(xs, k, x)
fn myhashtbl_remove (xs: myhashtbl, k: key): bool = hashtbl_remove<key, itm>(xs, k)
fn myhashtbl_takeout (xs: myhashtbl, k: key): Option_vt(itm) = hashtbl_takeout<key, itm>(xs, k)
fn myhashtbl_takeout_all (xs: myhashtbl): List0(@(key, itm)) =
  g1ofg0_list(hashtbl_takeout_all<key, itm>(xs))
fn myhashtbl_listize1 (xs: myhashtbl): List0(@(key, itm)) =
  g1ofg0_list(hashtbl_listize1<key, itm>(xs))
fn myhashtbl_foreach_cloref (xs: myhashtbl, f: (key, &itm >> _) -<cloref1> void): void =
  hashtbl_foreach_cloref<key, itm>(xs, f)
fn myhashtbl_foreach_method (xs: myhashtbl) (f: (key, &itm >> _) -<cloref1> void): void =
  myhashtbl_foreach_cloref(xs, f)
fn{} fprint_myhashtbl (out: FILEref, xs: myhashtbl): void = fprint_hashtbl<key, itm>(out, xs)
overload .size with myhashtbl_get_size
overload .get_size with myhashtbl_get_size
overload .capacity with myhashtbl_get_capacity
overload .get_capacity with myhashtbl_get_capacity
overload .search with myhashtbl_search
overload .insert with myhashtbl_insert
overload .insert_any with myhashtbl_insert_any
overload .remove with myhashtbl_remove
overload .takeout with myhashtbl_takeout
overload .takeout_all with myhashtbl_takeout_all
overload .listize1 with myhashtbl_listize1
overload .foreach with myhashtbl_foreach_method
overload fprint with fprint_myhashtbl
