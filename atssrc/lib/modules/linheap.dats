// Linear priority queues. Loaded by libats/SATS/linheap_binomial.sats.

// A heap, whose least item comes out first. It may hold channels.
datavtype heap (a: vt@ype+) =
  | _Empty of ()
  | _Fork of (a, int, heap(a), heap(a))

// The order of items, by default that of gcompare_ref_ref.
extern fun{a: vt0p} compare_elt_elt (x: &a, y: &a):<> int
implement{a} compare_elt_elt (x, y) = gcompare_ref_ref<a>(x, y)

fn _count {a: vt0p} (xs: !heap(a)): int = case+ xs of _Empty() => 0 | _Fork(_, n, _, _) => n

// The empty heap, the tests for it, and the number of items.
fn linheap_nil {a: vt0p} ():<> heap(a) = _Empty()
fn linheap_is_nil {a: vt0p} (xs: !heap(a)):<> bool = _count(xs) = 0
fn linheap_isnot_nil {a: vt0p} (xs: !heap(a)):<> bool = _count(xs) > 0
fn{a: vt0p} linheap_size (xs: !heap(a)):<> size_t = g0int2uint(_count(xs))
#define linheap_make_nil linheap_nil

fn _fork {a: vt0p} (x: a, left: heap(a), right: heap(a)): heap(a) =
  let val n = 1 + _count(left) + _count(right) in
    if _count(left) >= _count(right) then _Fork(x, n, left, right) else _Fork(x, n, right, left)
  end

// The items of two heaps.
fun{a: vt0p} linheap_merge (xs: heap(a), ys: heap(a)): heap(a) =
  case+ xs of
  | ~_Empty() => ys
  | ~_Fork(x, m, x_left, x_right) => (
    case+ ys of
    | ~_Empty() => _Fork(x, m, x_left, x_right)
    | ~_Fork(y, n, y_left, y_right) => let
        var x: a = x
        var y: a = y
      in
        if compare_elt_elt<a>(x, y) <= 0 then
          _fork{a}(x, x_left, linheap_merge<a>(x_right, _Fork(y, n, y_left, y_right)))
        else _fork{a}(y, y_left, linheap_merge<a>(_Fork(x, m, x_left, x_right), y_right))
      end)

// Adds an item.
fn{a: vt0p} linheap_insert (xs: &heap(a) >> _, x: a): void =
  xs := linheap_merge<a>(xs, _Fork(x, 1, _Empty(), _Empty()))

// The least item, if there is one; the delmin forms take it out.
fn{a: t0p} linheap_getmin_opt (xs: !heap(a)): Option_vt(a) =
  case+ xs of _Empty() => None_vt() | _Fork(x, _, _, _) => Some_vt(x)
fn{a: vt0p} linheap_delmin_opt (xs: &heap(a) >> _): Option_vt(a) =
  case+ xs of
  | _Empty() => None_vt()
  | ~_Fork(x, _, left, right) => (xs := linheap_merge<a>(left, right); Some_vt(x))
fn{a: t0p} linheap_getmin (xs: !heap(a), res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(linheap_getmin_opt<a>(xs), res)
fn{a: vt0p} linheap_delmin (xs: &heap(a) >> _, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(linheap_delmin_opt<a>(xs), res)

// Frees a heap; linheap_freelin also frees each item with the hook, by default gclear_ref.
extern fun{a: t0p} linheap_free (xs: heap(a)):<!wrt> void = "prim#ignore"
fun{a: vt0p} linheap_freelin (xs: heap(a)):<!wrt> void =
  case+ xs of
  | ~_Empty() => ()
  | ~_Fork(x, _, left, right) => let var item: a = x in
      linheap_freelin$clear<a>(item); linheap_freelin<a>(right); linheap_freelin<a>(left)
    end
extern fun{a: vt0p} linheap_freelin$clear (x: &a >> a?):<!wrt> void
implement{a} linheap_freelin$clear (x) = gclear_ref<a>(x)
