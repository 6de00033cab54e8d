// Immutable lists, indexed by their length: building them and taking them apart.

// A list of n items.
datatype list (a: t@ype+, int) =
  | list_nil (a, 0) of ()
  | {n: nat} list_cons (a, n + 1) of (a, list(a, n))

// Lists whose length is unknown, or known only by a bound.
typedef List (a: t0p) = [n: int] list(a, n)
typedef List0 (a: t0p) = [n: nat] list(a, n)
typedef List1 (a: t0p) = [n: pos] list(a, n)
typedef listLt (a: t0p, n: int) = [k: nat | k < n] list(a, k)
typedef listLte (a: t0p, n: int) = [k: nat | k <= n] list(a, k)
typedef listGt (a: t0p, n: int) = [k: int | k > n] list(a, k)
typedef listGte (a: t0p, n: int) = [k: int | k >= n] list(a, k)
typedef listBtw (a: t0p, lo: int, hi: int) = [k: int | lo <= k; k < hi] list(a, k)
typedef listBtwe (a: t0p, lo: int, hi: int) = [k: int | lo <= k; k <= hi] list(a, k)

// Short forms of the constructors, for expressions and patterns.
#define nil list_nil
#define cons list_cons
#define list_sing(x) list_cons(x, list_nil())
#define list_pair(x, y) list_cons(x, list_cons(y, list_nil()))

// Raised when a list is too short.
exception ListSubscriptExn of ()

// No length is negative.
extern praxi lemma_list_param {a: t0p} {n: int} (xs: list(a, n)): [n >= 0] void

// The same list.
extern castfn list_cast {a: t0p} {n: int} (xs: list(a, n)):<> list(a, n)

// Gives up the ownership of a linear list.
extern castfn list_vt2t {a: t0p} {n: int} (xs: list_vt(a, n)):<> list(a, n)
extern castfn list_of_list_vt {a: t0p} {n: int} (xs: list_vt(a, n)):<> list(a, n)

// The list of the arguments.
fn{a: t0p} list_tuple_0 ():<> list(a, 0) = list_nil()
fn{a: t0p} list_tuple_1 (x: a):<> list(a, 1) = $list{a}(x)
fn{a: t0p} list_tuple_2 (x: a, y: a):<> list(a, 2) = $list{a}(x, y)
fn{a: t0p} list_tuple_3 (x: a, y: a, z: a):<> list(a, 3) = $list{a}(x, y, z)
fn{a: t0p} list_tuple_4 (w: a, x: a, y: a, z: a):<> list(a, 4) = $list{a}(w, x, y, z)
fn{a: t0p} list_tuple_5 (v: a, w: a, x: a, y: a, z: a):<> list(a, 5) = $list{a}(v, w, x, y, z)
fn{a: t0p} list_tuple_6 (u: a, v: a, w: a, x: a, y: a, z: a):<> list(a, 6) =
  $list{a}(u, v, w, x, y, z)
overload list_tuple with list_tuple_0
overload list_tuple with list_tuple_1
overload list_tuple with list_tuple_2
overload list_tuple with list_tuple_3
overload list_tuple with list_tuple_4
overload list_tuple with list_tuple_5
overload list_tuple with list_tuple_6

// A linear list of the arguments.
fn{a: t0p} list_make_sing (x: a):<!wrt> list_vt(a, 1) = $list_vt{a}(x)
fn{a: t0p} list_make_pair (x: a, y: a):<!wrt> list_vt(a, 2) = $list_vt{a}(x, y)

// A list of n copies of x.
fn{a: t0p} list_make_elt {n: nat} (n: int(n), x: a):<!wrt> list_vt(a, n) =
  list_tabulate_cloref<a>(n, lam _ => x)

// The integers from lo up to, but without, hi.
fn list_make_intrange {lo, hi: int | lo <= hi}
  (lo: int(lo), hi: int(hi)):<!wrt> list_vt(intBtw(lo, hi), hi - lo) = let
  fun loop {i: int | lo <= i; i <= hi}
    (i: int(i), after: list_vt(intBtw(lo, hi), hi - i)): list_vt(intBtw(lo, hi), hi - lo) =
    if i > lo then loop(i - 1, list_vt_cons{intBtw(lo, hi)}(i - 1, after)) else after
in
  loop(hi, list_vt_nil())
end

// Tests for the empty list.
fn list_is_nil {a: t0p} {n: int} (xs: list(a, n)):<> bool(n == 0) =
  case+ xs of list_nil() => true | list_cons(_, _) => false
fn list_is_cons {a: t0p} {n: int} (xs: list(a, n)):<> bool(n > 0) =
  case+ xs of list_nil() => false | list_cons(_, _) => true
overload iseqz with list_is_nil
overload isneqz with list_is_cons

// Tests for a list of one item, or of two.
fn{a: t0p} list_is_sing {n: int} (xs: list(a, n)):<> bool(n == 1) =
  case+ xs of list_nil() => false | list_cons(_, rest) => list_is_nil(rest)
fn{a: t0p} list_is_pair {n: int} (xs: list(a, n)):<> bool(n == 2) =
  case+ xs of list_nil() => false | list_cons(_, rest) => list_is_sing<a>(rest)
fn{a: t0p} list_isnot_sing {n: int} (xs: list(a, n)):<> bool(n != 1) = ~list_is_sing<a>(xs)
fn{a: t0p} list_isnot_pair {n: int} (xs: list(a, n)):<> bool(n != 2) = ~list_is_pair<a>(xs)

fun _list_count {a: t0p} {n, i: int} (xs: list(a, n), count: int(i)): int(n + i) =
  case+ xs of list_nil() => count | list_cons(_, rest) => _list_count(rest, count + 1)

// The number of items.
fn{a: t0p} list_length {n: int} (xs: list(a, n)):<> int(n) = _list_count(xs, 0)
overload length with list_length

// Compares the length with an int.
fn{a: t0p} list_length_gte {n, i: int} (xs: list(a, n), i: int(i)): bool(n >= i) =
  list_length<a>(xs) >= i
fn{a: t0p} list_length_compare {n, i: int} (xs: list(a, n), i: int(i)): int(sgn(n - i)) =
  compare(list_length<a>(xs), i)
overload >= with list_length_gte
overload compare with list_length_compare

// The first item.
fn{a: t0p} list_head {n: pos} (xs: list(a, n)):<> a = case+ xs of list_cons(x, _) => x
fn{a: t0p} list_head_exn {n: int} (xs: list(a, n)):<!exn> a =
  case+ xs of list_cons(x, _) => x | list_nil() => $raise ListSubscriptExn()
overload .head with list_head

// All but the first item.
fn{a: t0p} list_tail {n: pos} (xs: list(a, n)):<> list(a, n - 1) =
  case+ xs of list_cons(_, rest) => rest
fn{a: t0p} list_tail_exn {n: int} (xs: list(a, n)):<!exn> list(a, n - 1) =
  case+ xs of list_cons(_, rest) => rest | list_nil() => $raise ListSubscriptExn()
overload .tail with list_tail

// The last item.
fun{a: t0p} list_last {n: pos} (xs: list(a, n)):<> a =
  case+ xs of
  | list_cons(x, rest) => (case+ rest of list_nil() => x | list_cons(_, _) => list_last<a>(rest))
fn{a: t0p} list_last_exn {n: int} (xs: list(a, n)):<!exn> a =
  if list_is_cons(xs) then list_last<a>(xs) else $raise ListSubscriptExn()

// The item at position i, counted from 0.
fn{a: t0p} list_nth {n: int} (xs: list(a, n), i: natLt(n)):<> a = list_head<a>(list_drop<a>(xs, i))
fn{a: t0p} list_get_at {n: int} (xs: list(a, n), i: natLt(n)):<> a = list_nth<a>(xs, i)
fun{a: t0p} list_nth_opt (xs: List(a), i: intGte(0)):<> Option_vt(a) =
  case+ xs of
  | list_nil() => None_vt()
  | list_cons(x, rest) => if i > 0 then list_nth_opt<a>(rest, i - 1) else Some_vt(x)
fn{a: t0p} list_get_at_opt (xs: List(a), i: intGte(0)):<> Option_vt(a) = list_nth_opt<a>(xs, i)
overload [] with list_get_at

// A list with x in the place of item i.
fn{a: t0p} list_fset_at {n: nat} (xs: list(a, n), i: natLt(n), x: a):<> list(a, n) = let
  val (front, back) = list_split_at<a>(xs, i)
in
  list_append1_vt<a>(front, list_cons(x, list_tail<a>(back)))
end

// A list with x in the place of item i, and the item that was there.
fn{a: t0p} list_fexch_at {n: nat} (xs: list(a, n), i: natLt(n), x: a):<> (list(a, n), a) =
  (list_fset_at<a>(xs, i, x), list_nth<a>(xs, i))

// A list with x before item i.
fn{a: t0p} list_insert_at {n: int} (xs: list(a, n), i: natLte(n), x: a):<> list(a, n + 1) = let
  val (front, back) = list_split_at<a>(xs, i)
in
  list_append1_vt<a>(front, list_cons(x, back))
end

// A list without item i.
fn{a: t0p} list_remove_at {n: int} (xs: list(a, n), i: natLt(n)):<> list(a, n - 1) = let
  val (front, back) = list_split_at<a>(xs, i)
in
  list_append1_vt<a>(front, list_tail<a>(back))
end
fn{a: t0p} list_takeout_at {n: int}
  (xs: list(a, n), i: natLt(n), x: &a? >> a):<!wrt> list(a, n - 1) =
  (x := list_nth<a>(xs, i); list_remove_at<a>(xs, i))

fun _list_onto {a: t0p} {m: int} {n: nat} (xs: list(a, m), ys: list(a, n)): list(a, m + n) =
  case+ xs of list_nil() => ys | list_cons(x, rest) => _list_onto{a}(rest, list_cons(x, ys))

fun _list_onto_vt {a: t0p} {m: int} {n: nat}
  (xs: list(a, m), ys: list_vt(a, n)): list_vt(a, m + n) =
  case+ xs of list_nil() => ys | list_cons(x, rest) => _list_onto_vt{a}(rest, list_vt_cons(x, ys))

// The items of xs, last first, and then ys.
fn{a: t0p} list_reverse_append {m, n: int} (xs: list(a, m), ys: list(a, n)):<> list(a, m + n) =
  let prval () = lemma_list_param(ys) in _list_onto{a}(xs, ys) end
fn{a: t0p} list_reverse_append1_vt {m, n: int}
  (xs: list_vt(a, m), ys: list(a, n)):<!wrt> list(a, m + n) =
  list_reverse_append<a>(list_vt2t(xs), ys)
fn{a: t0p} list_reverse_append2_vt {m, n: int}
  (xs: list(a, m), ys: list_vt(a, n)):<!wrt> list_vt(a, m + n) =
  let prval () = lemma_list_vt_param(ys) in _list_onto_vt{a}(xs, ys) end
#define list_revapp list_reverse_append
#define list_revapp1_vt list_reverse_append1_vt
#define list_revapp2_vt list_reverse_append2_vt

// The items, last first.
fn{a: t0p} list_reverse {n: int} (xs: list(a, n)):<!wrt> list_vt(a, n) =
  _list_onto_vt{a}(xs, list_vt_nil())
overload reverse with list_reverse

// The items of xs, and then ys.
fn{a: t0p} list_append {m, n: int} (xs: list(a, m), ys: list(a, n)):<> list(a, m + n) =
  list_reverse_append<a>(_list_onto{a}(xs, list_nil()), ys)
fn{a: t0p} list_append1_vt {m, n: int} (xs: list_vt(a, m), ys: list(a, n)):<!wrt> list(a, m + n) =
  list_append<a>(list_vt2t(xs), ys)
fn{a: t0p} list_append2_vt {m, n: int}
  (xs: list(a, m), ys: list_vt(a, n)):<!wrt> list_vt(a, m + n) =
  list_reverse_append2_vt<a>(_list_onto{a}(xs, list_nil()), ys)
overload + with list_append

// A linear list of the same items.
fn{a: t0p} list_copy {n: int} (xs: list(a, n)):<!wrt> list_vt(a, n) =
  list_append2_vt<a>(xs, list_vt_nil())
overload copy with list_copy

// The items of xs, and then x.
fn{a: t0p} list_extend {n: int} (xs: list(a, n), x: a):<!wrt> list_vt(a, n + 1) =
  list_append2_vt<a>(xs, $list_vt{a}(x))
#define list_snoc list_extend

// The items of all the lists, in order.
fn{a: t0p} list_concat (lists: List(List(a))):<!wrt> List0_vt(a) = let
  fun loop (lists: List(List(a)), done: List0_vt(a)): List0_vt(a) =
    case+ lists of
    | list_nil() => list_vt_reverse<a>(done)
    | list_cons(xs, rest) =>
      let prval () = lemma_list_param(xs) in loop(rest, _list_onto_vt{a}(xs, done)) end
in
  loop(lists, list_vt_nil())
end

// The items of xs, m times over.
fn{a: t0p} mul_int_list {m: nat; n: int} (m: int(m), xs: list(a, n)):<!wrt> list_vt(a, m * n) =
  _list_crosswith<natLt(m), a><a>(list_vt2t(list_make_intrange(0, m)), xs, lam (_, x) => x)

// The first i items, and the rest.
fn{a: t0p} list_split_at {n: int} {i: nat | i <= n}
  (xs: list(a, n), i: int(i)):<!wrt> (list_vt(a, i), list(a, n - i)) = let
  fun loop {j: nat | j <= i}
    (xs: list(a, n - j), j: int(j), front: list_vt(a, j)): (list_vt(a, i), list(a, n - i)) =
    if j < i then (case+ xs of list_cons(x, rest) => loop(rest, j + 1, list_vt_cons(x, front)))
    else (list_vt_reverse<a>(front), xs)
in
  loop(xs, 0, list_vt_nil())
end

// The first i items.
fn{a: t0p} list_take {n: int} {i: nat | i <= n} (xs: list(a, n), i: int(i)):<!wrt> list_vt(a, i) =
  let val (front, _) = list_split_at<a>(xs, i) in front end
fn{a: t0p} list_take_exn {n: int} {i: nat}
  (xs: list(a, n), i: int(i)):<!exnwrt> [i <= n] list_vt(a, i) =
  let val _ = list_drop_exn<a>(xs, i) in list_take<a>(xs, i) end

// All but the first i items.
fun{a: t0p} list_drop {n: int} {i: nat | i <= n} (xs: list(a, n), i: int(i)):<> list(a, n - i) =
  if i > 0 then (case+ xs of list_cons(_, rest) => list_drop<a>(rest, i - 1)) else xs
fun{a: t0p} list_drop_exn {n: int} {i: nat}
  (xs: list(a, n), i: int(i)):<!exn> [i <= n] list(a, n - i) =
  case+ xs of
  | list_cons(_, rest) => if i > 0 then list_drop_exn<a>(rest, i - 1) else xs
  | list_nil() => if i > 0 then $raise ListSubscriptExn() else xs

// Pairs of the items at equal positions, as far as the shorter list goes.
fn{a, b: t0p} list_zip {m, n: int}
  (xs: list(a, m), ys: list(b, n)):<!wrt> list_vt(@(a, b), min(m, n)) =
  _list_map2<a, b><@(a, b)>(xs, ys, lam (x, y) => @(x, y))

// Each item with its position.
fn{a: t0p} list_labelize {n: int} (xs: list(a, n)):<!wrt> list_vt(@(int, a), n) =
  _list_imap<a><@(int, a)>(xs, lam (i, x) => @(i, x))

fn{a: t0p} _fprint_between (out: FILEref, xs: List(a), between: cfun0(void)): void =
  list_iforeach_cloref<a>(xs, lam (i, x) => ((if i > 0 then between()); fprint_val<a>(out, x)))

// Prints the items with fprint_val, and a separator between them.
fn{a: t0p} fprint_list (out: FILEref, xs: List(a)): void =
  _fprint_between<a>(out, xs, lam () => fprint_list$sep<>(out))
fn{a: t0p} fprint_list_sep (out: FILEref, xs: List(a), separator: string): void = let
  implement fprint_list$sep<> (out) = fprint_string(out, separator)
in
  fprint_list<a>(out, xs)
end
fn{a: t0p} fprint_listlist_sep
  (out: FILEref, lists: List(List(a)), outer: string, inner: string): void =
  list_iforeach_cloref<List(a)>(lists, lam (i, xs) =>
    ((if i > 0 then fprint_string(out, outer)); fprint_list_sep<a>(out, xs, inner)))
fn{a: t0p} print_list (xs: List(a)): void = fprint_list<a>(stdout_ref, xs)
fn{a: t0p} prerr_list (xs: List(a)): void = fprint_list<a>(stderr_ref, xs)
overload print with print_list
overload prerr with prerr_list
overload fprint with fprint_list
overload fprint with fprint_list_sep

// Prints the separator of fprint_list, by default a comma and a space.
extern fun{} fprint_list$sep (out: FILEref): void
implement{} fprint_list$sep (out) = fprint_string(out, ", ")
