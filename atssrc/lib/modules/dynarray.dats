// Linear arrays that grow. Loaded by libats/SATS/dynarray.sats.

// An array; the new one is empty, with room for this many items. None can be a channel.
absvtype dynarray (storable)
extern castfn _shared {a: storable} (xs: !dynarray(a)): $MAIN.dynarray(a)
fn{a: storable} dynarray_make_nil (capacity: sizeGte(1)): dynarray(a) =
  unsafe_castvwtp0{dynarray(a)}($MAIN.dynarray_make_nil<a>(capacity))

// Frees an array, or turns it into an arrayptr with its size in `size`.
extern fun dynarray_free {a: t0p} (xs: dynarray(a)):<!wrt> void = "prim#ignore"
fn{a: storable} dynarray_getfree_arrayptr
  (xs: dynarray(a), size: &size_t? >> size_t(n)):<!wrt> #[n: nat] arrayptr(a, n) = let
  val items = _array_of_list_vt{a}(dynarray_listize0<a>(xs))
  prval () = unsafe_cast2void(xs)
in
  size := i2sz(_array_size(items)); _array_owned(items)
end

// The operations of the ML library's dynarray. An _exn form raises ArraySubscriptExn.
fn dynarray_get_size {a: storable} (xs: !dynarray(a)): size_t = $MAIN.dynarray_get_size(_shared(xs))
fn dynarray_get_capacity {a: storable} (xs: !dynarray(a)): size_t =
  $MAIN.dynarray_get_capacity(_shared(xs))
fn{a: t0p} dynarray_get_at_exn (xs: !dynarray(a), i: size_t):<!exn> a =
  $MAIN.dynarray_get_at_exn<a>(_shared(xs), i)
fn{a: t0p} dynarray_set_at_exn (xs: !dynarray(a), i: size_t, x: a):<!exnwrt> void =
  $MAIN.dynarray_set_at_exn<a>(_shared(xs), i, x)
fn{a: storable} dynarray_insert_at_opt (xs: !dynarray(a), i: size_t, x: a): Option_vt(a) =
  $MAIN.dynarray_insert_at<a>(_shared(xs), i, x)
fn{a: storable} dynarray_insert_at_exn (xs: !dynarray(a), i: size_t, x: a): void =
  _inserted<a>(dynarray_insert_at_opt<a>(xs, i, x))
fn{a: storable} dynarray_takeout_at_opt (xs: !dynarray(a), i: size_t): Option_vt(a) =
  $MAIN.dynarray_takeout_at<a>(_shared(xs), i)
fn{a: storable} dynarray_takeout_at_exn (xs: !dynarray(a), i: size_t): a =
  _taken<a>(dynarray_takeout_at_opt<a>(xs, i))
fn{a: storable} dynarray_insert_atbeg_opt (xs: !dynarray(a), x: a): Option_vt(a) =
  $MAIN.dynarray_insert_atbeg<a>(_shared(xs), x)
fn{a: storable} dynarray_insert_atbeg_exn (xs: !dynarray(a), x: a): void =
  _inserted<a>(dynarray_insert_atbeg_opt<a>(xs, x))
fn{a: storable} dynarray_takeout_atbeg_opt (xs: !dynarray(a)): Option_vt(a) =
  $MAIN.dynarray_takeout_atbeg<a>(_shared(xs))
fn{a: storable} dynarray_takeout_atbeg_exn (xs: !dynarray(a)): a =
  _taken<a>(dynarray_takeout_atbeg_opt<a>(xs))
fn{a: storable} dynarray_insert_atend_opt (xs: !dynarray(a), x: a): Option_vt(a) =
  $MAIN.dynarray_insert_atend<a>(_shared(xs), x)
fn{a: storable} dynarray_insert_atend_exn (xs: !dynarray(a), x: a): void =
  _inserted<a>(dynarray_insert_atend_opt<a>(xs, x))
fn{a: storable} dynarray_takeout_atend_opt (xs: !dynarray(a)): Option_vt(a) =
  $MAIN.dynarray_takeout_atend<a>(_shared(xs))
fn{a: storable} dynarray_takeout_atend_exn (xs: !dynarray(a)): a =
  _taken<a>(dynarray_takeout_atend_opt<a>(xs))
fn{a: storable} dynarray_insert_at
  (xs: !dynarray(a), i: size_t, x: a, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(dynarray_insert_at_opt<a>(xs, i, x), res)
fn{a: storable} dynarray_takeout_at
  (xs: !dynarray(a), i: size_t, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(dynarray_takeout_at_opt<a>(xs, i), res)
fn{a: storable} dynarray_listize0 (xs: !dynarray(a)): List0_vt(a) =
  _ring_drain<a>(_growing(_shared(xs)))
fn{a: t0p} dynarray_listize1 (xs: !dynarray(a)): List0_vt(a) = _ring_items<a>(_growing(_shared(xs)))
fn{a: storable} fprint_dynarray (out: FILEref, xs: !dynarray(a)): void =
  _fprint_ring<a>(out, _growing(_shared(xs)), lam () => fprint_array$sep<>(out))
fn{a: storable} fprint_dynarray_sep (out: FILEref, xs: !dynarray(a), separator: string): void =
  _fprint_ring<a>(out, _growing(_shared(xs)), lam () => fprint_string(out, separator))
overload [] with dynarray_get_at_exn
overload [] with dynarray_set_at_exn
overload .size with dynarray_get_size
overload .capacity with dynarray_get_capacity

fn{a: storable} _taken (found: Option_vt(a)): a =
  case+ found of ~Some_vt(x) => x | ~None_vt() => $raise ArraySubscriptExn()
fn{a: storable} _inserted (refused: Option_vt(a)): void =
  case+ refused of
  | ~None_vt() => ()
  | ~Some_vt(x) => let prval () = unsafe_cast2void(x) in $raise ArraySubscriptExn() end

// Sorts in place, by default under gcompare_ref_ref.
fn{a: storable} dynarray_quicksort (xs: !dynarray(a)): void = let
  val ring = _growing(_shared(xs))
  val sorted = list_vt_mergesort_fun<a>(_ring_drain<a>(ring), lam (x, y) =>
    dynarray_quicksort$cmp<a>(x, y))
in
  list_vt_freelin_fun<a>(sorted, lam x => _ring_push{a}(ring, x))
end
extern fun{a: vt0p} dynarray_quicksort$cmp (x: &a, y: &a):<> int
implement{a} dynarray_quicksort$cmp (x, y) = gcompare_ref_ref<a>(x, y)
