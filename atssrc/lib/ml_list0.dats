// Lists with no length in their type. A list that is too short raises ListSubscriptExn.

// A list.
datatype list0 (a: t@ype+) =
  | list0_nil of ()
  | list0_cons of (a, list0(a))

// Short forms of the constructors, for expressions and patterns.
#define nil0 list0_nil
#define cons0 list0_cons
#define list0_sing(x) list0_cons(x, list0_nil())
#define list0_pair(x, y) list0_cons(x, list0_cons(y, list0_nil()))

// Forgets a list's length, or names an unknown one.
extern castfn g0ofg1_list {a: t0p} (xs: List(a)):<> list0(a)
extern castfn g1ofg0_list {a: t0p} (xs: list0(a)):<> List0(a)
extern castfn list0_of_list_vt {a: t0p} (xs: List_vt(a)):<> list0(a)
extern castfn list0_cast {a: t0p} (xs: list0(a)):<> list0(a)
#define list0_of_list g0ofg1_list
overload g0ofg1 with g0ofg1_list
overload g1ofg0 with g1ofg0_list

// The list of the arguments.
fn{a: t0p} list0_tuple_0 (): list0(a) = list0_nil()
fn{a: t0p} list0_tuple_1 (x: a):<> list0(a) = list0_sing(x)
fn{a: t0p} list0_tuple_2 (x: a, y: a):<> list0(a) = list0_pair(x, y)
fn{a: t0p} list0_tuple_3 (x: a, y: a, z: a): list0(a) = list0_cons(x, list0_pair(y, z))
fn{a: t0p} list0_tuple_4 (w: a, x: a, y: a, z: a): list0(a) = g0ofg1_list($list{a}(w, x, y, z))
fn{a: t0p} list0_tuple_5 (v: a, w: a, x: a, y: a, z: a): list0(a) =
  g0ofg1_list($list{a}(v, w, x, y, z))
fn{a: t0p} list0_tuple_6 (u: a, v: a, w: a, x: a, y: a, z: a): list0(a) =
  g0ofg1_list($list{a}(u, v, w, x, y, z))
#define list0_make_sing list0_tuple_1
#define list0_make_pair list0_tuple_2
overload list0_tuple with list0_tuple_0
overload list0_tuple with list0_tuple_1
overload list0_tuple with list0_tuple_2
overload list0_tuple with list0_tuple_3
overload list0_tuple with list0_tuple_4
overload list0_tuple with list0_tuple_5
overload list0_tuple with list0_tuple_6

// The list of the items that `$arrpsz` lists.
fn{a: t0p} list0_make_arrpsz {n: int} (items: arrpsz(a, n)):<!wrt> list0(a) =
  list0_of_list_vt(list_make_arrpsz<a>(items))
overload list0 with list0_make_arrpsz

fn _natural (n: int, place: string): Nat =
  let val n = g1ofg0(n) in if n >= 0 then n else $raise IllegalArgExn(place) end

// A list of n copies of x.
fn{a: t0p} list0_make_elt (n: int, x: a):<!exn> list0(a) =
  list0_of_list_vt(list_make_elt<a>(_natural(n, "list0_make_elt:n"), x))

// The integers from `start` on, `step` apart, up to but without `stop`.
fn list0_make_intrange_lr (start: int, stop: int):<> list0(int) =
  list0_make_intrange_lrd(start, stop, 1)
fun list0_make_intrange_lrd (start: int, stop: int, step: int):<!exn> list0(int) =
  if step = 0 then $raise IllegalArgExn("list0_make_intrange_lrd:d")
  else if step > 0 then stream2list0_vt<int>(stream_vt_make_intrange_lrd(start, stop, step))
  else list0_map<int><int>(list0_make_intrange_lrd(~start, ~stop, ~step), lam i => ~i)
overload list0_make_intrange with list0_make_intrange_lr
overload list0_make_intrange with list0_make_intrange_lrd

// Tests for the empty list.
fn{a: t0p} list0_is_nil (xs: list0(a)):<> bool = list_is_nil(g1ofg0_list(xs))
fn{a: t0p} list0_is_cons (xs: list0(a)):<> bool = list_is_cons(g1ofg0_list(xs))
#define list0_is_empty list0_is_nil
#define list0_isnot_empty list0_is_cons
overload iseqz with list0_is_nil
overload isneqz with list0_is_cons

// The number of items.
fn{a: t0p} list0_length (xs: list0(a)):<> intGte(0) = list_length<a>(g1ofg0_list(xs))
overload length with list0_length
overload .length with list0_length

// The first item.
fn{a: t0p} list0_head_exn (xs: list0(a)):<!exn> a = list_head_exn<a>(g1ofg0_list(xs))
fn{a: t0p} list0_head_opt (xs: list0(a)):<> Option_vt(a) = list0_nth_opt<a>(xs, 0)
overload head with list0_head_exn
overload .head with list0_head_exn
overload head_opt with list0_head_opt
overload .head_opt with list0_head_opt

// All but the first item.
fn{a: t0p} list0_tail_exn (xs: list0(a)):<!exn> list0(a) =
  g0ofg1_list(list_tail_exn<a>(g1ofg0_list(xs)))
fn{a: t0p} list0_tail_opt (xs: list0(a)):<> Option_vt(list0(a)) =
  case+ xs of list0_cons(_, rest) => Some_vt(rest) | list0_nil() => None_vt()
overload tail with list0_tail_exn
overload .tail with list0_tail_exn
overload tail_opt with list0_tail_opt
overload .tail_opt with list0_tail_opt

// The last item, and all the others.
fn{a: t0p} list0_last_exn (xs: list0(a)):<!exn> a = list_last_exn<a>(g1ofg0_list(xs))
fn{a: t0p} list0_last_opt (xs: list0(a)):<> Option_vt(a) = list0_head_opt<a>(list0_reverse<a>(xs))
fn{a: t0p} list0_init_exn (xs: list0(a)):<!exn> list0(a) =
  list0_reverse<a>(list0_tail_exn<a>(list0_reverse<a>(xs)))
fn{a: t0p} list0_init_opt (xs: list0(a)):<> Option_vt(list0(a)) =
  ifopt_vt(list0_is_cons<a>(xs), list0_init_exn<a>(xs))

// The item at position i, counted from 0.
fn{a: t0p} list0_nth_opt (xs: list0(a), i: int):<> Option_vt(a) =
  let val i = g1ofg0(i) in if i >= 0 then list_nth_opt<a>(g1ofg0_list(xs), i) else None_vt() end
fn{a: t0p} list0_nth_exn (xs: list0(a), i: int):<!exn> a =
  case+ list0_nth_opt<a>(xs, i) of ~Some_vt(x) => x | ~None_vt() => $raise ListSubscriptExn()
#define list0_get_at_exn list0_nth_exn
#define list0_get_at_opt list0_nth_opt
overload [] with list0_nth_exn

// The first i items, and the rest.
fn{a: t0p} list0_take_exn (xs: list0(a), i: int):<!exn> list0(a) =
  list0_of_list_vt(list_take_exn<a>(g1ofg0_list(xs), _natural(i, "list0_take_exn:i")))
fn{a: t0p} list0_drop_exn (xs: list0(a), i: int):<!exn> list0(a) =
  g0ofg1_list(list_drop_exn<a>(g1ofg0_list(xs), _natural(i, "list0_drop_exn:i")))

// A list with x before item i, with x in its place, or without it.
fn{a: t0p} list0_insert_at_exn (xs: list0(a), i: int, x: a):<!exn> list0(a) =
  list0_append<a>(list0_take_exn<a>(xs, i), list0_cons(x, list0_drop_exn<a>(xs, i)))
fn{a: t0p} list0_fset_at_exn (xs: list0(a), i: int, x: a):<!exn> list0(a) =
  list0_append<a>(list0_take_exn<a>(xs, i), list0_cons(x, list0_drop_exn<a>(xs, i + 1)))
fn{a: t0p} list0_remove_at_exn (xs: list0(a), i: int):<!exn> list0(a) =
  list0_append<a>(list0_take_exn<a>(xs, i), list0_drop_exn<a>(xs, i + 1))
fn{a: t0p} list0_fset_at_opt (xs: list0(a), i: int, x: a):<> Option_vt(list0(a)) =
  ifopt_vt(i >= 0 && i < list0_length<a>(xs), list0_fset_at_exn<a>(xs, i, x))
overload remove_at with list0_remove_at_exn

// A list without item i, or with x in its place. The variable then holds that item.
fn{a: t0p} list0_takeout_at_exn (xs: list0(a), i: int, x: &a? >> a):<!exnwrt> list0(a) =
  (x := list0_nth_exn<a>(xs, i); list0_remove_at_exn<a>(xs, i))
fn{a: t0p} list0_fexch_at_exn (xs: list0(a), i: int, x: &a >> a):<!exnwrt> list0(a) =
  let val ys = list0_fset_at_exn<a>(xs, i, x) in x := list0_nth_exn<a>(xs, i); ys end
fn{a: t0p} list0_fexch_at_opt (xs: list0(a), i: int, x: &a >> a):<!wrt> Option_vt(list0(a)) =
  ifopt_vt(i >= 0 && i < list0_length<a>(xs), list0_fexch_at_exn<a>(xs, i, x))
overload takeout_at with list0_takeout_at_exn

// The items of xs, m times over.
fn{a: t0p} mul_int_list0 (m: intGte(0), xs: list0(a)):<> list0(a) =
  list0_of_list_vt(mul_int_list<a>(m, g1ofg0_list(xs)))

// The items of xs, and then ys or x.
fn{a: t0p} list0_append (xs: list0(a), ys: list0(a)):<> list0(a) =
  g0ofg1_list(list_append<a>(g1ofg0_list(xs), g1ofg0_list(ys)))
fn{a: t0p} list0_extend (xs: list0(a), x: a):<> list0(a) = list0_append<a>(xs, list0_sing(x))
#define list0_snoc list0_extend
overload + with list0_append
overload append with list0_append
overload .append with list0_append
overload extend with list0_extend
overload .extend with list0_extend

// The items of xs, last first, and then any ys.
fn{a: t0p} list0_reverse (xs: list0(a)):<> list0(a) = list0_reverse_append<a>(xs, list0_nil())
fn{a: t0p} list0_reverse_append (xs: list0(a), ys: list0(a)):<> list0(a) =
  g0ofg1_list(list_reverse_append<a>(g1ofg0_list(xs), g1ofg0_list(ys)))
#define list0_revapp list0_reverse_append
overload reverse with list0_reverse
overload .reverse with list0_reverse
overload revapp with list0_reverse_append
overload .revapp with list0_reverse_append

// The items of all the lists, in order.
fn{a: t0p} list0_concat (lists: list0(list0(a))):<> list0(a) =
  list0_foldright<list0(a)><list0(a)>(lists, lam (xs, ys) => list0_append<a>(xs, ys), list0_nil())
overload concat with list0_concat

// Pairs of the items at equal positions, as far as the shorter list goes.
fn{a, b: t0p} list0_zip (xs: list0(a), ys: list0(b)):<> list0(@(a, b)) =
  list0_of_list_vt(list_zip<a, b>(g1ofg0_list(xs), g1ofg0_list(ys)))

// Each item of xs paired with each item of ys.
fn{a, b: t0p} list0_cross (xs: list0(a), ys: list0(b)):<> list0(@(a, b)) =
  list0_of_list_vt(list_cross<a, b>(g1ofg0_list(xs), g1ofg0_list(ys)))
overload * with list0_cross of 10

// Each list with x in front.
fn{a: t0p} list0_mapcons (x: a, lists: list0(list0(a))): list0(list0(a)) =
  list0_map<list0(a)><list0(a)>(lists, lam xs => list0_cons(x, xs))
overload * with list0_mapcons

// A stream of the items, or a list of a stream's items.
fn{a: t0p} streamize_list0_elt (xs: list0(a)):<!wrt> stream_vt(a) =
  streamize_list_elt<a>(g1ofg0_list(xs))
fun{a: t0p} stream_make_list0 (xs: list0(a)):<!laz> stream(a) = $delay(
  case+ xs of
  | list0_nil() => stream_nil()
  | list0_cons(x, rest) => stream_cons{a}(x, stream_make_list0<a>(rest)))
fn{a: t0p} stream2list0 (xs: stream(a)):<!laz> list0(a) = list0_of_list_vt(stream2list<a>(xs))
fn{a: t0p} stream2list0_vt (xs: stream_vt(a)):<!wrt> list0(a) =
  list0_of_list_vt(stream2list_vt<a>(xs))
#define stream_vt_make_list0 streamize_list0_elt
#define un_streamize_list0_elt stream2list0_vt

// A stream of pairs: of each item with each later one, at equal positions, or in every way.
fun{a: t0p} streamize_list0_choose2 (xs: list0(a)):<!wrt> stream_vt(@(a, a)) = $ldelay(
  case+ xs of
  | list0_nil() => stream_vt_nil()
  | list0_cons(x, rest) => !(stream_vt_append<@(a, a)>(
      streamize_list0_cross<a, a>(list0_sing(x), rest), streamize_list0_choose2<a>(rest))))
fn{a, b: t0p} streamize_list0_zip (xs: list0(a), ys: list0(b)):<!wrt> stream_vt(@(a, b)) =
  streamize_list0_elt<@(a, b)>(list0_zip<a, b>(xs, ys))
fn{a, b: t0p} streamize_list0_cross (xs: list0(a), ys: list0(b)):<!wrt> stream_vt(@(a, b)) =
  streamize_list_cross<a, b>(g1ofg0_list(xs), g1ofg0_list(ys))

// A stream of the list and of each of its tails, but for the empty one.
fun{a: t0p} streamize_list0_suffix (xs: list0(a)):<!wrt> stream_vt(list0(a)) = $ldelay(
  case+ xs of
  | list0_nil() => stream_vt_nil()
  | list0_cons(_, rest) => stream_vt_cons{list0(a)}(xs, streamize_list0_suffix<a>(rest)))

// A stream of the ways to choose n items, each in the list's order.
fun{a: t0p} streamize_list0_nchoose (xs: list0(a), n: intGte(0)):<!wrt> stream_vt(list0(a)) =
  $ldelay(
  if n = 0 then stream_vt_sing<list0(a)>(list0_nil())
  else case+ xs of
    | list0_nil() => stream_vt_nil()
    | list0_cons(x, rest) => !(stream_vt_append<list0(a)>(
        stream_vt_map_fun<list0(a)><list0(a)>(
          streamize_list0_nchoose<a>(rest, n - 1), lam ys => list0_cons(x, ys)),
        streamize_list0_nchoose<a>(rest, n))))

// Prints the items as fprint_list does.
fn{a: t0p} fprint_list0 (out: FILEref, xs: list0(a)): void = fprint_list<a>(out, g1ofg0_list(xs))
fn{a: t0p} fprint_list0_sep (out: FILEref, xs: list0(a), separator: string): void =
  fprint_list_sep<a>(out, g1ofg0_list(xs), separator)
fn{a: t0p} fprint_listlist0_sep
  (out: FILEref, lists: list0(list0(a)), outer: string, inner: string): void =
  fprint_listlist_sep<a>(
    out, g1ofg0_list(list0_map<list0(a)><List(a)>(lists, lam xs => g1ofg0_list(xs))), outer, inner)
fn{a: t0p} print_list0 (xs: list0(a)): void = fprint_list0<a>(stdout_ref, xs)
fn{a: t0p} prerr_list0 (xs: list0(a)): void = fprint_list0<a>(stderr_ref, xs)
overload print with print_list0
overload prerr with prerr_list0
overload fprint with fprint_list0
overload fprint with fprint_list0_sep
overload fprint with fprint_listlist0_sep
