// Shared arrays whose type has their size, so that the checker proves each index.

// An array of n items. None can be a channel. Linear items are never lent: a hook, even a pure one
// that forces a lazy value, could take the item out meanwhile, or raise and leave it half changed.
abstype arrayref (storable, int)

// The items that `$arrpsz` lists.
absvtype arrpsz (storable+, int)
extern fun arrpsz_of_list_vt {a: storable} {n: int}
  (xs: list_vt(a, n)):<> arrpsz(a, n) = "rt#arrays.from_list"

// A linear list of the items that `$arrpsz` lists.
extern fun{a: storable} list_make_arrpsz {n: int}
  (items: arrpsz(a, n)):<!wrt> list_vt(a, n) = "rt#data.to_list"
overload list with list_make_arrpsz

// Raised by an index that is checked at run time, and out of range.
exception ArraySubscriptExn of ()

// No size is negative.
extern praxi lemma_arrayref_param {a: storable} {n: int} (xs: arrayref(a, n)): [n >= 0] void

extern fun _array_size {a: storable} {n: int}
  (xs: arrayref(a, n)): [n >= 0] int(n) = "prim#array_length"
extern fun _array_take {a: storable} {n: int}
  (xs: arrayref(a, n), i: natLt(n)): a = "prim#array_get"
extern fun _array_put {a: storable} {n: int}
  (xs: arrayref(a, n), i: natLt(n), x: a): void = "prim#array_set"
extern fun _array_give_back {a: storable} {n: int}
  (xs: arrayref(a, n), i: natLt(n), lent: a, returned: a): void = "rt#arrays.give_back"

// An array of the items that `$arrpsz` lists.
extern castfn arrayref_make_arrpsz {a: storable} {n: int} (xs: arrpsz(a, n)):<!wrt> arrayref(a, n)
overload arrayref with arrayref_make_arrpsz

// An array of n copies of x.
extern fun{a: t0p} arrayref_make_elt {n: int}
  (n: size_t(n), x: a):<!wrt> arrayref(a, n) = "rt#arrays.filled"

// An array of the items of a list; the rlist form reverses them.
fn{a: t0p} arrayref_make_list {n: int} (n: int(n), xs: list(a, n)):<!wrt> arrayref(a, n) =
  _array_of_list_vt{a}(list_copy<a>(xs))
fn{a: t0p} arrayref_make_rlist {n: int} (n: int(n), xs: list(a, n)):<!wrt> arrayref(a, n) =
  _array_of_list_vt{a}(list_reverse<a>(xs))

extern fun _array_of_list_vt {a: storable} {n: int}
  (xs: list_vt(a, n)): arrayref(a, n) = "rt#arrays.from_list"
extern fun _array_items {a: storable} {n: int}
  (xs: arrayref(a, n)): list_vt(a, n) = "rt#data.to_list"
extern fun _array_refill {a: storable} {n: int}
  (xs: arrayref(a, n), items: list_vt(a, n)): void = "rt#arrays.refill"

// An array of the integers from lo up to, but without, hi.
fn arrayref_make_intrange {lo, hi: int | lo <= hi}
  (lo: int(lo), hi: int(hi)):<!wrt> arrayref(int, hi - lo) =
  _array_of_list_vt{int}(list_make_intrange(lo, hi))

// An array of the results of f, or of the hook, on 0 to n - 1.
fn{a: storable} arrayref_tabulate_cloref {n: int}
  (n: size_t(n), f: sizeLt(n) -<cloref1> a): arrayref(a, n) =
  _array_of_list_vt{a}(list_tabulate_cloref<a>(sz2i(n), lam i => f(i2sz(i))))
fn{a: storable} arrayref_tabulate {n: int} (n: size_t(n)): arrayref(a, n) =
  arrayref_tabulate_cloref<a>(n, lam i => array_tabulate$fopr<a>(i))
extern fun{a: vt0p} array_tabulate$fopr (i: size_t): a

// The item at position i, counted from 0.
extern fun{a: t0p} arrayref_get_at_gint {n: int} {i: nat | i < n} {k: tkind}
  (xs: arrayref(a, n), i: g1int(k, i)):<!ref> a = "prim#array_get"
extern fun{a: t0p} arrayref_get_at_guint {n: int} {i: nat | i < n} {k: tkind}
  (xs: arrayref(a, n), i: g1uint(k, i)):<!ref> a = "prim#array_get"
fn{a: t0p} arrayref_head {n: pos} (xs: arrayref(a, n)):<!ref> a = arrayref_get_at_gint<a>(xs, 0)
overload arrayref_get_at with arrayref_get_at_gint
overload arrayref_get_at with arrayref_get_at_guint
overload [] with arrayref_get_at_gint
overload [] with arrayref_get_at_guint
overload .head with arrayref_head

// All the items but the first. A write to either array shows in the other.
extern fun{a: storable} arrayref_tail {n: pos}
  (xs: arrayref(a, n)):<!ref> arrayref(a, n - 1) = "rt#arrays.Tail"
overload .tail with arrayref_tail

// Replaces the item at position i.
extern fun{a: t0p} arrayref_set_at_gint {n: int} {i: nat | i < n} {k: tkind}
  (xs: arrayref(a, n), i: g1int(k, i), x: a):<!refwrt> void = "prim#array_set"
extern fun{a: t0p} arrayref_set_at_guint {n: int} {i: nat | i < n} {k: tkind}
  (xs: arrayref(a, n), i: g1uint(k, i), x: a):<!refwrt> void = "prim#array_set"
overload arrayref_set_at with arrayref_set_at_gint
overload arrayref_set_at with arrayref_set_at_guint
overload [] with arrayref_set_at_gint
overload [] with arrayref_set_at_guint

// Swaps the item at position i with the contents of a variable.
fn{a: storable} arrayref_exch_at_gint {n: int}
  (xs: arrayref(a, n), i: natLt(n), x: &a >> _):<!refwrt> void =
  let val old = _array_take{a}(xs, i) in _array_put{a}(xs, i, x); x := old end
fn{a: storable} arrayref_exch_at_guint {n: int}
  (xs: arrayref(a, n), i: sizeLt(n), x: &a >> _):<!refwrt> void =
  arrayref_exch_at_gint<a>(xs, sz2i(i), x)
overload arrayref_exch_at with arrayref_exch_at_gint
overload arrayref_exch_at with arrayref_exch_at_guint

// Swaps two items.
extern fun{a: storable} arrayref_interchange {n: int}
  (xs: arrayref(a, n), i: sizeLt(n), j: sizeLt(n)):<!refwrt> void = "rt#arrays.swap"

// A linear array of the same items.
extern fun{a: t0p} arrayref_copy {n: int}
  (xs: arrayref(a, n), n: size_t(n)): arrayptr(a, n) = "rt#arrays.prefix"

// Gives f, by reference, the item at position i.
fn{a: storable}{r: vt0p} _array_lend {n: int}
  (xs: arrayref(a, n), i: natLt(n), f: (&a >> _) -<cloref1> r): r = let
  val lent = _array_take{a}(xs, i)
  var x: a = _array_take{a}(xs, i)
  val result = f(x)
in
  _array_give_back{a}(xs, i, lent, x); result
end

fn{a: storable} _array_visit {n: int}
  (xs: arrayref(a, n), f: (natLt(n), &a >> _) -<cloref1> void): void = let
  fun loop (i: Nat): void =
    if i < _array_size(xs) then (_array_lend<a><void>(xs, i, lam x => f(i, x)); loop(i + 1))
in
  loop(0)
end

// Calls $fwork on each position and its item while $cont agrees, and counts the calls.
fn{a: t0p}{e: vt0p} arrayref_iforeach_env {n: int}
  (xs: arrayref(a, n), n: size_t(n), env: &e >> _): sizeLte(n) = _array_iforeach<a><e>(xs, env)
fn{a: t0p} arrayref_iforeach {n: int} (xs: arrayref(a, n), n: size_t(n)): sizeLte(n) =
  let var env: void = () in arrayref_iforeach_env<a><void>(xs, n, env) end
extern fun{a: vt0p}{e: vt0p} array_iforeach$fwork (i: size_t, x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} array_iforeach$cont (i: size_t, x: &a, env: &e): bool
implement{a}{e} array_iforeach$cont (i, x, env) = true

// Calls $fwork on each item while $cont agrees, and counts the calls.
fn{a: t0p}{e: vt0p} arrayref_foreach_env {n: int}
  (xs: arrayref(a, n), n: size_t(n), env: &e >> _): sizeLte(n) = _array_foreach<a><e>(xs, env)
fn{a: t0p} arrayref_foreach {n: int} (xs: arrayref(a, n), n: size_t(n)): sizeLte(n) =
  let var env: void = () in arrayref_foreach_env<a><void>(xs, n, env) end
extern fun{a: vt0p}{e: vt0p} array_foreach$fwork (x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} array_foreach$cont (x: &a, env: &e): bool
implement{a}{e} array_foreach$cont (x, env) = true

// Calls $fwork on each item, last first, while $cont agrees, and counts the calls.
fn{a: t0p}{e: vt0p} arrayref_rforeach_env {n: int}
  (xs: arrayref(a, n), n: size_t(n), env: &e >> _): sizeLte(n) = _array_rforeach<a><e>(xs, env)
fn{a: t0p} arrayref_rforeach {n: int} (xs: arrayref(a, n), n: size_t(n)): sizeLte(n) =
  let var env: void = () in arrayref_rforeach_env<a><void>(xs, n, env) end
extern fun{a: vt0p}{e: vt0p} array_rforeach$fwork (x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} array_rforeach$cont (x: &a, env: &e): bool
implement{a}{e} array_rforeach$cont (x, env) = true

fn{a: storable}{e: vt0p} _array_iforeach {n: int}
  (xs: arrayref(a, n), env: &e >> _): sizeLte(n) = let
  implement _array_step<a><e> (i, x, env) =
    array_iforeach$cont<a><e>(i, x, env) && (array_iforeach$fwork<a><e>(i, x, env); true)
in
  _array_walk<a><e>(xs, false, env)
end

fn{a: storable}{e: vt0p} _array_foreach {n: int}
  (xs: arrayref(a, n), env: &e >> _): sizeLte(n) = let
  implement _array_step<a><e> (i, x, env) =
    array_foreach$cont<a><e>(x, env) && (array_foreach$fwork<a><e>(x, env); true)
in
  _array_walk<a><e>(xs, false, env)
end

fn{a: storable}{e: vt0p} _array_rforeach {n: int}
  (xs: arrayref(a, n), env: &e >> _): sizeLte(n) = let
  implement _array_step<a><e> (i, x, env) =
    array_rforeach$cont<a><e>(x, env) && (array_rforeach$fwork<a><e>(x, env); true)
in
  _array_walk<a><e>(xs, true, env)
end

// Calls _array_step on the items until it gives false. No closure could hold the environment.
fn{a: storable}{e: vt0p} _array_walk {n: int}
  (xs: arrayref(a, n), backward: bool, env: &e >> _): sizeLte(n) = let
  val size = _array_size(xs)
  fun loop (count: natLte(n), env: &e >> _): sizeLte(n) =
    if count < size then let
      val i: natLt(n) = if backward then size - 1 - count else count
      val lent = _array_take{a}(xs, i)
      var x: a = _array_take{a}(xs, i)
      val more = _array_step<a><e>(i2sz(i), x, env)
    in
      _array_give_back{a}(xs, i, lent, x);
      if more then loop(count + 1, env) else i2sz(count)
    end else i2sz(count)
in
  loop(0, env)
end
extern fun{a: vt0p}{e: vt0p} _array_step (i: size_t, x: &a >> _, env: &e >> _): bool

// Moves item j to position i, and each item between them one place toward j.
fun{a: storable} arrayref_subcirculate {n: int}
  (xs: arrayref(a, n), i: sizeLt(n), j: sizeLt(n)):<!refwrt> void =
  if i != j then let
    val next: sizeLt(n) = if i < j then j - 1 else j + 1
  in
    arrayref_interchange<a>(xs, next, j); arrayref_subcirculate<a>(xs, i, next)
  end

fn{a: t0p} _array_is_ordered {n: int}
  (xs: arrayref(a, n), order: (&a, &a) -<cloref1> int): bool = let
  fun loop (i: Pos): bool =
    if i >= _array_size(xs) then true
    else let
      var left: a = _array_take{a}(xs, i - 1)
      var right: a = _array_take{a}(xs, i)
      val sign = order(left, right)
    in
      if sign > 0 then false else loop(i + 1)
    end
in
  loop(1)
end

// Whether no item is greater than the next, under gcompare_ref_ref.
fn{a: t0p} arrayref_is_ordered {n: int} (xs: arrayref(a, n), n: size_t(n)): bool =
  _array_is_ordered<a>(xs, lam (x, y) => gcompare_ref_ref<a>(x, y))

fn{a: storable} _array_search {n: int}
  (xs: arrayref(a, n), order: (&a) -<cloref1> int): sizeLte(n) = let
  fun loop (lo: natLte(n), hi: natLte(n)): natLte(n) =
    if lo >= hi then lo
    else let val middle = lo + ndiv(hi - lo, 2) in
      if _array_lend<a><int>(xs, middle, order) > 0 then loop(middle + 1, hi) else loop(lo, middle)
    end
  val size = _array_size(xs)
in
  i2sz(loop(0, size))
end

// In a sorted array, the first position whose item the hook, which compares a key with it, finds
// not below the key.
fn{a: t0p} arrayref_bsearch {n: int} (xs: arrayref(a, n), n: size_t(n)): sizeLte(n) =
  _array_search<a>(xs, lam x => array_bsearch$ford<a>(x))
extern fun{a: vt0p} array_bsearch$ford (x: &a):<> int

// Sorts in place, by default under gcompare_ref_ref.
fn{a: t0p} arrayref_quicksort_stdlib {n: int}
  (xs: arrayref(a, n), n: size_t(n), order: cmpref(a)): void = _array_sort<a>(xs, order)
fn{a: t0p} arrayref_quicksort {n: int} (xs: arrayref(a, n), n: size_t(n)): void =
  arrayref_quicksort_stdlib<a>(xs, n, lam (x, y) => array_quicksort$cmp<a>(x, y))
extern fun{a: vt0p} array_quicksort$cmp (x: &a, y: &a):<> int
implement{a} array_quicksort$cmp (x, y) = gcompare_ref_ref<a>(x, y)

fn{a: storable} _array_sort {n: int} (xs: arrayref(a, n), order: cmpref(a)): void =
  _array_refill{a}(xs, list_vt_mergesort_fun<a>(_array_items{a}(xs), order))

// A linear stream of the items, each read when it is asked for.
fn{a: t0p} streamize_arrayref_elt {n: int} (xs: arrayref(a, n), n: size_t(n)): stream_vt(a) =
  int_stream_vt_map_cloref<a>(_array_size(xs), lam i => arrayref_get_at_gint<a>(xs, i))

// Prints the items with fprint_ref, and a separator between them.
fn{a: t0p} fprint_arrayref {n: int} (out: FILEref, xs: arrayref(a, n), n: size_t(n)): void =
  _fprint_array<a>(out, xs)
fn{a: t0p} fprint_arrayref_sep {n: int}
  (out: FILEref, xs: arrayref(a, n), n: size_t(n), separator: string): void = let
  implement fprint_array$sep<> (out) = fprint_string(out, separator)
in
  fprint_arrayref<a>(out, xs, n)
end
overload fprint with fprint_arrayref
overload fprint with fprint_arrayref_sep

fn{a: storable} _fprint_array {n: int} (out: FILEref, xs: arrayref(a, n)): void =
  _array_visit<a>(xs, lam (i, x) =>
    ((if i > 0 then fprint_array$sep<>(out)); fprint_ref<a>(out, x)))

// Prints the separator of arrays, by default a comma and a space.
extern fun{} fprint_array$sep (out: FILEref): void
implement{} fprint_array$sep (out) = fprint_string(out, ", ")
