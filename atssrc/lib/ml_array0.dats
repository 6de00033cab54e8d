// The ML library's arrays: an arrszref under another name, with traversals that take a function.

// An array. An index out of range raises ArraySubscriptExn.
abstype array0 (storable)

// The same array under its other type.
extern castfn array0_of_arrszref {a: storable} (xs: arrszref(a)):<> array0(a)
extern castfn arrszref_of_array0 {a: storable} (xs: array0(a)):<> arrszref(a)
extern castfn _array0_items {a: storable} (xs: array0(a)):<> [n: nat] arrayref(a, n)
fn array0_make_arrayref {a: storable} {n: int} (xs: arrayref(a, n), n: size_t(n)):<!wrt> array0(a) =
  array0_of_arrszref(_sized(xs))
overload array0 with array0_make_arrayref

// An array of the items that `$arrpsz` lists.
extern castfn array0_make_arrpsz {a: storable} {n: int} (xs: arrpsz(a, n)):<!wrt> array0(a)
overload array0 with array0_make_arrpsz

// An array of the arguments.
fn{a: t0p} array0_tuple_0 (): array0(a) = array0_make_list<a>(list_nil())
fn{a: t0p} array0_tuple_1 (x: a): array0(a) = array0($arrpsz{a}(x))
fn{a: t0p} array0_tuple_2 (x: a, y: a): array0(a) = array0($arrpsz{a}(x, y))
fn{a: t0p} array0_tuple_3 (x: a, y: a, z: a): array0(a) = array0($arrpsz{a}(x, y, z))
fn{a: t0p} array0_tuple_4 (w: a, x: a, y: a, z: a): array0(a) = array0($arrpsz{a}(w, x, y, z))
fn{a: t0p} array0_tuple_5 (v: a, w: a, x: a, y: a, z: a): array0(a) =
  array0($arrpsz{a}(v, w, x, y, z))
fn{a: t0p} array0_tuple_6 (u: a, v: a, w: a, x: a, y: a, z: a): array0(a) =
  array0($arrpsz{a}(u, v, w, x, y, z))
overload array0_tuple with array0_tuple_0
overload array0_tuple with array0_tuple_1
overload array0_tuple with array0_tuple_2
overload array0_tuple with array0_tuple_3
overload array0_tuple with array0_tuple_4
overload array0_tuple with array0_tuple_5
overload array0_tuple with array0_tuple_6

// The same array, with its size in its type.
fn array0_get_refsize {a: storable} (xs: array0(a)):<> [n: nat] (arrayref(a, n), size_t(n)) =
  let val xs = _array0_items(xs) in (xs, i2sz(_array_size(xs))) end

// An array of n copies of x.
extern fun{a: t0p} array0_make_elt_int (n: int, x: a):<!wrt> array0(a) = "rt#arrays.filled"
extern fun{a: t0p} array0_make_elt_size (n: size_t, x: a):<!wrt> array0(a) = "rt#arrays.filled"
overload array0_make_elt with array0_make_elt_int
overload array0_make_elt with array0_make_elt_size

// An array of the items of a list or a stream; the rlist forms reverse them.
extern fun{a: t0p} array0_make_list (xs: List(a)):<!wrt> array0(a) = "rt#arrays.from_list"
extern fun{a: t0p} array0_make_list0 (xs: list0(a)):<!wrt> array0(a) = "rt#arrays.from_list"
fn{a: t0p} array0_make_rlist (xs: List(a)):<!wrt> array0(a) =
  array0_of_arrszref(arrszref_make_rlist<a>(xs))
fn{a: t0p} array0_make_rlist0 (xs: list0(a)):<!wrt> array0(a) =
  array0_make_rlist<a>(g1ofg0_list(xs))
fn{a: t0p} array0_make_stream (xs: stream(a)):<!wrt> array0(a) =
  array0_make_list0<a>(stream2list0<a>(xs))
fn{a: t0p} array0_make_stream_vt (xs: stream_vt(a)):<!wrt> array0(a) =
  array0_make_list0<a>(stream2list0_vt<a>(xs))

// An array of the results of f on 0 to n - 1.
fn{a: storable} array0_tabulate {n: int} (n: size_t(n), f: cfun(sizeLt(n), a)): array0(a) =
  array0_of_arrszref(arrszref_tabulate_cloref<a>(n, f))
fn{a: storable} array0_tabulate_method_int {n: nat} (n: int(n)) (f: cfun(natLt(n), a)): array0(a) =
  array0_tabulate<a>(i2sz(n), lam i => f(sz2i(i)))
fn{a: storable} array0_tabulate_method_size {n: int}
  (n: size_t(n)) (f: cfun(sizeLt(n), a)): array0(a) = array0_tabulate<a>(n, f)
overload .array0_tabulate with array0_tabulate_method_int
overload .array0_tabulate with array0_tabulate_method_size

// A new array of the same items, of some of them, or of those of two arrays.
fn{a: t0p} array0_copy (xs: array0(a)):<!refwrt> array0(a) =
  array0_make_subarray<a>(xs, i2sz(0), array0_get_size(xs))
extern fun{a: t0p} array0_make_subarray
  (xs: array0(a), start: size_t, count: size_t):<!wrt> array0(a) = "rt#arrays.part"
extern fun{a: t0p} array0_append (xs: array0(a), ys: array0(a)):<!refwrt> array0(a) =
  "rt#arrays.joined"
overload + with array0_append
overload append with array0_append
overload .append with array0_append

// The number of items.
extern fun array0_get_size {a: storable} (xs: array0(a)):<> size_t = "prim#array_length"
extern fun array0_get_length {a: storable} (xs: array0(a)):<> intGte(0) = "prim#array_length"
overload size with array0_get_size
overload .size with array0_get_size
overload length with array0_get_length
overload .length with array0_get_length

// The item at position i, counted from 0.
fn{a: t0p} array0_get_at_gint {k: tkind} (xs: array0(a), i: g0int(k)):<!exnref> a =
  arrszref_get_at_gint<a>(arrszref_of_array0(xs), i)
fn{a: t0p} array0_get_at_guint {k: tkind} (xs: array0(a), i: g0uint(k)):<!exnref> a =
  arrszref_get_at_guint<a>(arrszref_of_array0(xs), i)
#define array0_get_at_size array0_get_at_guint
overload array0_get_at with array0_get_at_gint
overload array0_get_at with array0_get_at_guint
overload [] with array0_get_at_gint
overload [] with array0_get_at_guint

// Replaces the item at position i.
fn{a: t0p} array0_set_at_gint {k: tkind} (xs: array0(a), i: g0int(k), x: a):<!exnrefwrt> void =
  arrszref_set_at_gint<a>(arrszref_of_array0(xs), i, x)
fn{a: t0p} array0_set_at_guint {k: tkind} (xs: array0(a), i: g0uint(k), x: a):<!exnrefwrt> void =
  arrszref_set_at_guint<a>(arrszref_of_array0(xs), i, x)
#define array0_set_at_size array0_set_at_guint
overload array0_set_at with array0_set_at_gint
overload array0_set_at with array0_set_at_guint
overload [] with array0_set_at_gint
overload [] with array0_set_at_guint

// Swaps the item at position i with the contents of a variable.
fn{a: storable} array0_exch_at_gint (xs: array0(a), i: int, x: &a >> _):<!exnrefwrt> void =
  arrszref_exch_at_gint<a>(arrszref_of_array0(xs), i, x)
fn{a: storable} array0_exch_at_size (xs: array0(a), i: size_t, x: &a >> _):<!exnrefwrt> void =
  array0_exch_at_gint<a>(xs, sz2i(i), x)
#define array0_exch_at_guint array0_exch_at_size
overload array0_exch_at with array0_exch_at_gint
overload array0_exch_at with array0_exch_at_size

// Moves item j to position i, and each item between them one place toward j.
fn{a: storable} array0_subcirculate (xs: array0(a), i: size_t, j: size_t):<!exnrefwrt> void =
  arrszref_subcirculate<a>(arrszref_of_array0(xs), i, j)

// Swaps two items.
fn{a: storable} array0_interchange (xs: array0(a), i: size_t, j: size_t):<!exnrefwrt> void =
  arrszref_interchange<a>(arrszref_of_array0(xs), i, j)

// Calls f on each item, which it may change; array0_rforeach starts at the last.
fn{a: t0p} array0_foreach (xs: array0(a), f: (&a >> _) -<cloref1> void): void =
  _array_visit<a>(_array0_items(xs), lam (i, x) => f(x))
fn{a: t0p} array0_foreach_method (xs: array0(a)) (f: (&a >> _) -<cloref1> void): void =
  array0_foreach<a>(xs, f)
overload .foreach with array0_foreach_method
fn{a: t0p} array0_iforeach (xs: array0(a), f: (size_t, &a >> _) -<cloref1> void): void =
  _array_visit<a>(_array0_items(xs), lam (i, x) => f(i2sz(i), x))
fn{a: t0p} array0_iforeach_method
  (xs: array0(a)) (f: (size_t, &a >> _) -<cloref1> void): void =
  array0_iforeach<a>(xs, f)
overload .iforeach with array0_iforeach_method
fn{a: t0p} array0_rforeach (xs: array0(a), f: (&a >> _) -<cloref1> void): void =
  array0_foldright<a><void>(xs, lam (x, _) => f(x), ())
fn{a: t0p} array0_rforeach_method (xs: array0(a)) (f: (&a >> _) -<cloref1> void): void =
  array0_rforeach<a>(xs, f)
overload .rforeach with array0_rforeach_method

// Combines the items from the first to the last.
fn{r: vt0p}{a: t0p} _array0_fold
  (xs: array0(a), backward: bool, start: r, f: (r, size_t, &a >> _) -<cloref1> r): r = let
  val [n: int] xs = _array0_items(xs)
  fun loop (count: Nat, sum: r): r =
    if count < _array_size(xs) then let
      val i: natLt(n) = if backward then _array_size(xs) - 1 - count else count
      val lent = _array_take{a}(xs, i)
      var x: a = _array_take{a}(xs, i)
      val next = f(sum, i2sz(i), x)
    in
      _array_give_back{a}(xs, i, lent, x); loop(count + 1, next)
    end else sum
in
  loop(0, start)
end
fn{r: vt0p}{a: t0p} array0_foldleft (xs: array0(a), start: r, f: (r, &a) -<cloref1> r): r =
  _array0_fold<r><a>(xs, false, start, lam (sum, i, x) => f(sum, x))
fn{r: vt0p}{a: t0p} array0_foldleft_method
  (xs: array0(a), result: TYPE(r)) (start: r, f: (r, &a) -<cloref1> r): r =
  array0_foldleft<r><a>(xs, start, f)
overload .foldleft with array0_foldleft_method
fn{r: vt0p}{a: t0p} array0_ifoldleft
  (xs: array0(a), start: r, f: (r, size_t, &a) -<cloref1> r): r =
  _array0_fold<r><a>(xs, false, start, f)
fn{r: vt0p}{a: t0p} array0_ifoldleft_method
  (xs: array0(a), result: TYPE(r)) (start: r, f: (r, size_t, &a) -<cloref1> r): r =
  array0_ifoldleft<r><a>(xs, start, f)
overload .ifoldleft with array0_ifoldleft_method

// Combines the items from the last to the first.
fn{a: t0p}{r: vt0p} array0_foldright (xs: array0(a), f: (&a, r) -<cloref1> r, start: r): r =
  _array0_fold<r><a>(xs, true, start, lam (sum, i, x) => f(x, sum))
fn{a: t0p}{r: vt0p} array0_foldright_method
  (xs: array0(a), result: TYPE(r)) (f: (&a, r) -<cloref1> r, start: r): r =
  array0_foldright<a><r>(xs, f, start)
overload .foldright with array0_foldright_method

// An array of the results of f on each item.
fn{a: t0p}{b: storable} array0_map (xs: array0(a), f: (&a) -<cloref1> b): array0(b) =
  let val xs = _array0_items(xs) in
    array0_tabulate<b>(i2sz(_array_size(xs)), lam i => _array_lend<a><b>(xs, sz2i(i), f))
  end
fn{a: t0p}{b: storable} array0_map_method
  (xs: array0(a), result: TYPE(b)) (f: (&a) -<cloref1> b): array0(b) =
  array0_map<a><b>(xs, f)
overload .map with array0_map_method

// The position of the first item that passes the test.
fn{a: t0p} _array0_position (xs: array0(a), test: (size_t, &a) -<cloref1> bool): size_t = let
  implement _array_step<a><void> (i, x, env) = ~test(i, x)
  var env: void = ()
in
  _array_walk<a><void>(_array0_items(xs), false, env)
end
fn{a: t0p} array0_find_opt (xs: array0(a), test: (&a) -<cloref1> bool): Option_vt(size_t) =
  let val i = _array0_position<a>(xs, lam (i, x) => test(x)) in
    if i < array0_get_size(xs) then Some_vt(i) else None_vt()
  end
fn{a: t0p} array0_find_exn (xs: array0(a), test: (&a) -<cloref1> bool): size_t =
  _found<size_t>(array0_find_opt<a>(xs, test))

// Whether some item passes the test.
fn{a: t0p} array0_iexists (xs: array0(a), test: (size_t, &a) -<cloref1> bool): bool =
  _array0_position<a>(xs, test) < array0_get_size(xs)
fn{a: t0p} array0_iexists_method (xs: array0(a)) (test: (size_t, &a) -<cloref1> bool): bool =
  array0_iexists<a>(xs, test)
overload .iexists with array0_iexists_method
fn{a: t0p} array0_exists (xs: array0(a), test: (&a) -<cloref1> bool): bool =
  array0_iexists<a>(xs, lam (i, x) => test(x))
fn{a: t0p} array0_exists_method (xs: array0(a)) (test: (&a) -<cloref1> bool): bool =
  array0_exists<a>(xs, test)
overload .exists with array0_exists_method

// Whether every item passes the test.
fn{a: t0p} array0_iforall (xs: array0(a), test: (size_t, &a) -<cloref1> bool): bool =
  ~array0_iexists<a>(xs, lam (i, x) => ~test(i, x))
fn{a: t0p} array0_iforall_method (xs: array0(a)) (test: (size_t, &a) -<cloref1> bool): bool =
  array0_iforall<a>(xs, test)
overload .iforall with array0_iforall_method
fn{a: t0p} array0_forall (xs: array0(a), test: (&a) -<cloref1> bool): bool =
  ~array0_iexists<a>(xs, lam (i, x) => ~test(x))
fn{a: t0p} array0_forall_method (xs: array0(a)) (test: (&a) -<cloref1> bool): bool =
  array0_forall<a>(xs, test)
overload .forall with array0_forall_method

// Whether no item is greater than the next.
fn{a: t0p} array0_is_ordered (xs: array0(a), order: (&a, &a) -<cloref1> int): bool =
  _array_is_ordered<a>(_array0_items(xs), order)

// As arrayref_bsearch, with a function that compares the key with an item.
fn{a: t0p} array0_bsearch (xs: array0(a), order: (&a) -<cloref1> int): size_t =
  _array_search<a>(_array0_items(xs), order)

// Sorts in place.
fn{a: t0p} array0_quicksort (xs: array0(a), order: (&a, &a) -<cloref1> int): void = let
  val xs = _array0_items(xs)
in
  arrayref_quicksort_stdlib<a>(xs, i2sz(_array_size(xs)), lam (x, y) => order(x, y))
end

// A linear stream of the items, each read when it is asked for.
fn{a: t0p} streamize_array0_elt (xs: array0(a)):<!wrt> stream_vt(a) =
  streamize_arrszref_elt<a>(arrszref_of_array0(xs))

// Prints the items with fprint_ref, and a separator between them.
fn{a: t0p} fprint_array0 (out: FILEref, xs: array0(a)): void =
  fprint_arrszref<a>(out, arrszref_of_array0(xs))
fn{a: t0p} fprint_array0_sep (out: FILEref, xs: array0(a), separator: string): void =
  fprint_arrszref_sep<a>(out, arrszref_of_array0(xs), separator)
fn{a: t0p} print_array0 (xs: array0(a)): void = fprint_array0<a>(stdout_ref, xs)
fn{a: t0p} prerr_array0 (xs: array0(a)): void = fprint_array0<a>(stderr_ref, xs)
overload prerr with prerr_array0
overload print with print_array0
overload fprint with fprint_array0
overload fprint with fprint_array0_sep
