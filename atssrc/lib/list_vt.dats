// Linear lists, which may hold linear items such as channels.

// A linear list of n items.
datavtype list_vt (a: vt@ype+, int) =
  | list_vt_nil (a, 0) of ()
  | {n: nat} list_vt_cons (a, n + 1) of (a, list_vt(a, n))

// Linear lists whose length is unknown, or known only by a bound.
vtypedef List_vt (a: vt0p) = [n: int] list_vt(a, n)
vtypedef List0_vt (a: vt0p) = [n: nat] list_vt(a, n)
vtypedef List1_vt (a: vt0p) = [n: pos] list_vt(a, n)
vtypedef listLt_vt (a: vt0p, n: int) = [k: nat | k < n] list_vt(a, k)
vtypedef listLte_vt (a: vt0p, n: int) = [k: nat | k <= n] list_vt(a, k)
vtypedef listGt_vt (a: vt0p, n: int) = [k: int | k > n] list_vt(a, k)
vtypedef listGte_vt (a: vt0p, n: int) = [k: int | k >= n] list_vt(a, k)
vtypedef listBtw_vt (a: vt0p, lo: int, hi: int) = [k: int | lo <= k; k < hi] list_vt(a, k)
vtypedef listBtwe_vt (a: vt0p, lo: int, hi: int) = [k: int | lo <= k; k <= hi] list_vt(a, k)

// Short forms of the constructors, for expressions and patterns.
#define nil_vt list_vt_nil
#define cons_vt list_vt_cons
#define list_vt_sing(x) list_vt_cons(x, list_vt_nil())
#define list_vt_pair(x, y) list_vt_cons(x, list_vt_cons(y, list_vt_nil()))

// No length is negative.
extern praxi lemma_list_vt_param {a: vt0p} {n: int} (xs: !list_vt(a, n)): [n >= 0] void

// The same list.
extern castfn list_vt_cast {a: vt0p} {n: int} (xs: list_vt(a, n)):<> list_vt(a, n)

// The list of the arguments.
fn{a: vt0p} list_vt_tuple_0 (): list_vt(a, 0) = list_vt_nil()
fn{a: vt0p} list_vt_tuple_1 (x: a):<!wrt> list_vt(a, 1) = $list_vt{a}(x)
fn{a: vt0p} list_vt_tuple_2 (x: a, y: a):<!wrt> list_vt(a, 2) = $list_vt{a}(x, y)
fn{a: vt0p} list_vt_tuple_3 (x: a, y: a, z: a): list_vt(a, 3) = $list_vt{a}(x, y, z)
fn{a: vt0p} list_vt_tuple_4 (w: a, x: a, y: a, z: a): list_vt(a, 4) = $list_vt{a}(w, x, y, z)
fn{a: vt0p} list_vt_tuple_5 (v: a, w: a, x: a, y: a, z: a): list_vt(a, 5) =
  $list_vt{a}(v, w, x, y, z)
fn{a: vt0p} list_vt_tuple_6 (u: a, v: a, w: a, x: a, y: a, z: a): list_vt(a, 6) =
  $list_vt{a}(u, v, w, x, y, z)
#define list_vt_make_sing list_vt_tuple_1
#define list_vt_make_pair list_vt_tuple_2
overload list_vt_tuple with list_vt_tuple_0
overload list_vt_tuple with list_vt_tuple_1
overload list_vt_tuple with list_vt_tuple_2
overload list_vt_tuple with list_vt_tuple_3
overload list_vt_tuple with list_vt_tuple_4
overload list_vt_tuple with list_vt_tuple_5
overload list_vt_tuple with list_vt_tuple_6

// Tests for the empty list.
fn{a: vt0p} list_vt_is_nil {n: int} (xs: !list_vt(a, n)):<> bool(n == 0) =
  case+ xs of list_vt_nil() => true | list_vt_cons(_, _) => false
fn{a: vt0p} list_vt_is_cons {n: int} (xs: !list_vt(a, n)):<> bool(n > 0) =
  case+ xs of list_vt_nil() => false | list_vt_cons(_, _) => true
overload iseqz with list_vt_is_nil
overload isneqz with list_vt_is_cons

// Tests for a list of one item, or of two.
fn{a: vt0p} list_vt_is_sing {n: int} (xs: !list_vt(a, n)):<> bool(n == 1) =
  case+ xs of list_vt_nil() => false | list_vt_cons(_, rest) => list_vt_is_nil<a>(rest)
fn{a: vt0p} list_vt_is_pair {n: int} (xs: !list_vt(a, n)):<> bool(n == 2) =
  case+ xs of list_vt_nil() => false | list_vt_cons(_, rest) => list_vt_is_sing<a>(rest)

// Frees an empty list.
fn list_vt_unnil {a: vt0p} (xs: list_vt(a, 0)):<> void = case+ xs of ~list_vt_nil() => ()

// Takes the first item off a list.
fn{a: vt0p} list_vt_uncons {n: pos} (xs: &list_vt(a, n) >> list_vt(a, n - 1)):<!wrt> a =
  case+ xs of ~list_vt_cons(x, rest) => (xs := rest; x)

fun _list_vt_count {a: vt0p} {n, i: int} (xs: !list_vt(a, n), count: int(i)): int(n + i) =
  case+ xs of list_vt_nil() => count | list_vt_cons(_, rest) => _list_vt_count(rest, count + 1)

// The number of items.
fn{a: vt0p} list_vt_length {n: int} (xs: !list_vt(a, n)):<> int(n) = _list_vt_count(xs, 0)
overload length with list_vt_length

// The item at position i, counted from 0.
fn{a: t0p} list_vt_get_at {n: int} (xs: !list_vt(a, n), i: natLt(n)):<> a =
  list_nth<a>(unsafe_list_vt2t(xs), i)
overload [] with list_vt_get_at

// Replaces the item at position i.
fun{a: t0p} list_vt_set_at {n: int} (xs: !list_vt(a, n), i: natLt(n), y: a):<!wrt> void =
  if i > 0 then (case+ xs of list_vt_cons(_, rest) => list_vt_set_at<a>(rest, i - 1, y))
  else (case+ xs of @list_vt_cons(x, _) => (x := y; fold@(xs)))
overload [] with list_vt_set_at

// Swaps the item at position i with the contents of a variable.
fun{a: vt0p} list_vt_exch_at {n: int} (xs: !list_vt(a, n), i: natLt(n), y: &a >> _):<!wrt> void =
  if i > 0 then (case+ xs of list_vt_cons(_, rest) => list_vt_exch_at<a>(rest, i - 1, y))
  else (case+ xs of @list_vt_cons(x, _) => (x :=: y; fold@(xs)))

// Puts x before item i.
fn{a: vt0p} list_vt_insert_at {n: int}
  (xs: &list_vt(a, n) >> list_vt(a, n + 1), i: natLte(n), x: a):<!wrt> void = let
  val (front, back) = list_vt_split_at<a>(xs, i)
in
  xs := list_vt_append<a>(front, list_vt_cons(x, back))
end

// Takes item i out of a list.
fn{a: vt0p} list_vt_takeout_at {n: int}
  (xs: &list_vt(a, n) >> list_vt(a, n - 1), i: natLt(n)):<!wrt> a = let
  val (front, back) = list_vt_split_at<a>(xs, i)
  val+ ~list_vt_cons(x, rest) = back
in
  xs := list_vt_append<a>(front, rest); x
end

// A second list of the same items.
fn{a: t0p} list_vt_copy {n: int} (xs: !list_vt(a, n)):<!wrt> list_vt(a, n) =
  list_copy<a>(unsafe_list_vt2t(xs))
overload copy with list_vt_copy

// Frees a list whose items are not linear.
extern fun{a: t0p} list_vt_free (xs: List_vt(a)):<!wrt> void = "prim#ignore"
overload free with list_vt_free

fun _list_vt_onto {a: vt0p} {m: int} {n: nat}
  (xs: list_vt(a, m), ys: list_vt(a, n)): list_vt(a, m + n) =
  case+ xs of
  | ~list_vt_nil() => ys
  | ~list_vt_cons(x, rest) => _list_vt_onto{a}(rest, list_vt_cons(x, ys))

// The items of xs, last first, and then ys.
fn{a: vt0p} list_vt_reverse_append {m, n: int}
  (xs: list_vt(a, m), ys: list_vt(a, n)):<!wrt> list_vt(a, m + n) =
  let prval () = lemma_list_vt_param(ys) in _list_vt_onto{a}(xs, ys) end

// The items, last first.
fn{a: vt0p} list_vt_reverse {n: int} (xs: list_vt(a, n)):<!wrt> list_vt(a, n) =
  _list_vt_onto{a}(xs, list_vt_nil())
overload reverse with list_vt_reverse

// The items of xs, and then ys.
fn{a: vt0p} list_vt_append {m, n: int}
  (xs: list_vt(a, m), ys: list_vt(a, n)):<!wrt> list_vt(a, m + n) =
  list_vt_reverse_append<a>(list_vt_reverse<a>(xs), ys)

// The items of xs, and then x.
fn{a: vt0p} list_vt_extend {n: int} (xs: list_vt(a, n), x: a):<!wrt> list_vt(a, n + 1) =
  list_vt_append<a>(xs, $list_vt{a}(x))
#define list_vt_snoc list_vt_extend

// Takes the last item off a list.
fn{a: vt0p} list_vt_unextend {n: pos} (xs: &list_vt(a, n) >> list_vt(a, n - 1)):<!wrt> a =
  let val last = list_vt_length<a>(xs) - 1 in list_vt_takeout_at<a>(xs, last) end
#define list_vt_unsnoc list_vt_unextend

// The first i items, and the rest.
fn{a: vt0p} list_vt_split_at {n: int} {i: nat | i <= n}
  (xs: list_vt(a, n), i: int(i)):<!wrt> (list_vt(a, i), list_vt(a, n - i)) = let
  fun loop {j: nat | j <= i}
    (xs: list_vt(a, n - j), j: int(j), front: list_vt(a, j)): (list_vt(a, i), list_vt(a, n - i)) =
    if j < i then (case+ xs of ~list_vt_cons(x, rest) => loop(rest, j + 1, list_vt_cons(x, front)))
    else (list_vt_reverse<a>(front), xs)
in
  loop(xs, 0, list_vt_nil())
end

// The items of all the lists, in order.
fn{a: vt0p} list_vt_concat (lists: List_vt(List_vt(a))):<!wrt> List0_vt(a) = let
  fun loop (lists: List_vt(List_vt(a)), done: List0_vt(a)): List0_vt(a) =
    case+ lists of
    | ~list_vt_nil() => list_vt_reverse<a>(done)
    | ~list_vt_cons(xs, rest) =>
      let prval () = lemma_list_vt_param(xs) in loop(rest, _list_vt_onto{a}(xs, done)) end
in
  loop(lists, list_vt_nil())
end

// The items in rising order; equal items keep their order.
fn{a: vt0p} list_vt_mergesort_fun {n: int}
  (xs: list_vt(a, n), order: cmpref(a)):<!wrt> list_vt(a, n) = _merge_sort<a>(xs, order)
#define list_vt_quicksort_fun list_vt_mergesort_fun

// Neither changes nor keeps a node of xs. The pass `sorts` knows it, and has to agree with it.
fn{a: vt0p} _merge_sort {n: int} (xs: list_vt(a, n), order: cmpref(a)):<!wrt> list_vt(a, n) = let
  fun merge {i, j, k: nat}
    (xs: list_vt(a, i), ys: list_vt(a, j), done: list_vt(a, k)): list_vt(a, i + j + k) =
    case+ xs of
    | ~list_vt_nil() => _list_vt_onto{a}(done, ys)
    | ~list_vt_cons(x, xs) => (
      case+ ys of
      | ~list_vt_nil() => _list_vt_onto{a}(done, list_vt_cons(x, xs))
      | ~list_vt_cons(y, ys) => let
          var left: a = x
          var right: a = y
        in
          if order(left, right) <= 0 then
            merge(xs, list_vt_cons(right, ys), list_vt_cons(left, done))
          else merge(list_vt_cons(left, xs), ys, list_vt_cons(right, done))
        end)
  fun sort {i: nat} (xs: list_vt(a, i), size: int(i)): list_vt(a, i) =
    if size < 2 then _list_vt_onto{a}(xs, list_vt_nil())
    else let
      val middle = ndiv(size, 2)
      val (front, back) = list_vt_split_at<a>(xs, middle)
    in
      merge(sort(front, middle), sort(back, size - middle), list_vt_nil())
    end
  prval () = lemma_list_vt_param(xs)
  val size = list_vt_length<a>(xs)
in
  sort(xs, size)
end

// Prints the items with fprint_ref, and a separator between them.
fn{a: vt0p} fprint_list_vt {n: int} (out: FILEref, xs: !list_vt(a, n)): void =
  _list_vt_visit<a>(xs, 0, lam (i, x) =>
    ((if i > 0 then fprint_list_vt$sep<>(out)); fprint_ref<a>(out, x)))
fn{a: vt0p} fprint_list_vt_sep {n: int}
  (out: FILEref, xs: !list_vt(a, n), separator: string): void = let
  implement fprint_list_vt$sep<> (out) = fprint_string(out, separator)
in
  fprint_list_vt<a>(out, xs)
end
fn{a: vt0p} print_list_vt {n: int} (xs: !list_vt(a, n)): void = fprint_list_vt<a>(stdout_ref, xs)
fn{a: vt0p} prerr_list_vt {n: int} (xs: !list_vt(a, n)): void = fprint_list_vt<a>(stderr_ref, xs)
overload print with print_list_vt
overload prerr with prerr_list_vt
overload fprint with fprint_list_vt
overload fprint with fprint_list_vt_sep

// Prints the separator of fprint_list_vt, by default that of fprint_list.
extern fun{} fprint_list_vt$sep (out: FILEref): void
implement{} fprint_list_vt$sep (out) = fprint_list$sep<>(out)
