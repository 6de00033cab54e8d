// An immutable map for the types that the program calls `key` and `itm`.
// Read by #include "libats/ML/HATS/myfunmap.hats".

// The map, and the record of its operations.
typedef mymap = map_type(key, itm)
typedef mymap_modtype = map_modtype(key, itm)

// The operations of a funmap, and their methods.
fn myfunmap_nil ():<> mymap = funmap_nil{key, itm}()
fn myfunmap_make_nil ():<> mymap = funmap_nil{key, itm}()
fn myfunmap_is_nil (xs: mymap):<> bool = funmap_is_nil(xs)
fn myfunmap_isnot_nil (xs: mymap):<> bool = funmap_isnot_nil(xs)
fn myfunmap_size (xs: mymap): size_t = funmap_size<key, itm>(xs)
fn myfunmap_search (xs: mymap, k: key): Option_vt(itm) = funmap_search<key, itm>(xs, k)
fn myfunmap_insert (xs: &mymap >> _, k: key, x: itm): Option_vt(itm) =
  funmap_insert<key, itm>(xs, k, x)
fn myfunmap_remove (xs: &mymap >> _, k: key): bool = funmap_remove<key, itm>(xs, k)
fn myfunmap_takeout (xs: &mymap >> _, k: key): Option_vt(itm) = funmap_takeout<key, itm>(xs, k)
fn myfunmap_listize (xs: mymap): list0(@(key, itm)) = funmap_listize<key, itm>(xs)
fn myfunmap_streamize (xs: mymap): stream_vt(@(key, itm)) = funmap_streamize<key, itm>(xs)
fn myfunmap_foreach_cloref (xs: mymap, f: cfun(key, itm, void)): void =
  funmap_foreach_cloref<key, itm>(xs, f)
fn myfunmap_foreach_method (xs: mymap) (f: cfun(key, itm, void)): void =
  myfunmap_foreach_cloref(xs, f)
fn myfunmap_make_module (): mymap_modtype = funmap_make_module<key, itm>()
fn{} fprint_myfunmap (out: FILEref, xs: mymap): void = fprint_funmap<key, itm>(out, xs)
overload .is_nil with myfunmap_is_nil
overload .isnot_nil with myfunmap_isnot_nil
overload .size with myfunmap_size
overload .search with myfunmap_search
overload .insert with myfunmap_insert
overload .remove with myfunmap_remove
overload .takeout with myfunmap_takeout
overload .listize with myfunmap_listize
overload .streamize with myfunmap_streamize
overload .foreach with myfunmap_foreach_method
overload fprint with fprint_myfunmap
