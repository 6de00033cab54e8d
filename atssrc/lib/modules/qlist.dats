// Linear queues. Loaded by libats/SATS/qlist.sats.

// A queue of n items, none of them a channel: the first in is the first out.
absvtype qlist (storable, int)
vtypedef qlist (a: storable) = [n: int] qlist(a, n)
vtypedef qlist0 (a: storable) = [n: nat] qlist(a, n)
extern praxi lemma_qlist_param {a: storable} {n: int} (xs: !qlist(a, n)): [n >= 0] void

extern castfn _items_of {a: storable} {n: int} (xs: !qlist(a, n)): _ring(a)
extern praxi _resized {m: int} {a: storable} {n: int} (xs: !qlist(a, n) >> qlist(a, m)): void

// Makes an empty queue, or frees one.
fn qlist_make_nil {a: storable} ():<!wrt> qlist(a, 0) =
  unsafe_castvwtp0{qlist(a, 0)}(_ring_make{a}(8))
extern fun qlist_free_nil {a: storable} (xs: qlist(a, 0)):<!wrt> void = "prim#ignore"

// The number of items, and the tests for none.
fn{a: storable} qlist_length {n: int} (xs: !qlist(a, n)):<> [n >= 0] int(n) =
  let prval () = lemma_qlist_param(xs) in unsafe_cast{int(n)}(_ring_size(_items_of(xs))) end
fn{a: storable} qlist_is_nil {n: int} (xs: !qlist(a, n)):<> bool(n == 0) = qlist_length<a>(xs) = 0
fn{a: storable} qlist_isnot_nil {n: int} (xs: !qlist(a, n)):<> bool(n > 0) = qlist_length<a>(xs) > 0
overload length with qlist_length
overload iseqz with qlist_is_nil
overload isneqz with qlist_isnot_nil

// Adds an item.
fn{a: storable} qlist_insert {n: int} (xs: !qlist(a, n) >> qlist(a, n + 1), x: a):<!wrt> void =
  let prval () = _resized{n + 1}(xs) in _ring_push{a}(_items_of(xs), x) end

// Takes out the oldest item, or all of them.
fn{a: storable} qlist_takeout {n: pos} (xs: !qlist(a, n) >> qlist(a, n - 1)):<!wrt> a =
  let prval () = _resized{n - 1}(xs) in _ring_remove{a}(_items_of(xs), 0) end
fn{a: storable} qlist_takeout_opt (xs: !qlist(a) >> _):<!wrt> Option_vt(a) =
  _ring_remove_opt{a}(_items_of(xs), 0)
fn{a: storable} qlist_takeout_list {n: int} (xs: !qlist(a, n) >> qlist(a, 0)):<!wrt> list_vt(a, n) =
  let prval () = _resized{0}(xs) in
    unsafe_castvwtp0{list_vt(a, n)}(_ring_drain<a>(_items_of(xs)))
  end

// Calls $fwork on each item, for as long as $cont agrees.
fn{a: storable}{e: vt0p} qlist_foreach_env {n: int}
  (xs: !qlist(a, n), env: &e >> _): void = let
  implement _array_step<a><e> (i, x, env) =
    qlist_foreach$cont<a><e>(x, env) && (qlist_foreach$fwork<a><e>(x, env); true)
in
  ignoret(_ring_walk<a><e>(_items_of(xs), false, env))
end
fn{a: storable} qlist_foreach {n: int} (xs: !qlist(a, n)): void =
  let var env: void = () in qlist_foreach_env<a><void>(xs, env) end
extern fun{a: vt0p}{e: vt0p} qlist_foreach$fwork (x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} qlist_foreach$cont (x: &a, env: &e): bool
implement{a}{e} qlist_foreach$cont (x, env) = true

// Prints the items with fprint_ref, and the hook's separator: by default an arrow.
fn{a: storable} fprint_qlist {n: int} (out: FILEref, xs: !qlist(a, n)): void =
  _fprint_ring<a>(out, _items_of(xs), lam () => fprint_qlist$sep<>(out))
fn{a: storable} fprint_qlist_sep {n: int}
  (out: FILEref, xs: !qlist(a, n), separator: string): void =
  _fprint_ring<a>(out, _items_of(xs), lam () => fprint_string(out, separator))
extern fun{} fprint_qlist$sep (out: FILEref): void
implement{} fprint_qlist$sep (out) = fprint_string(out, "->")
overload fprint with fprint_qlist
overload fprint with fprint_qlist_sep
