// Lazy values, and streams that remember their items.

// A value that `$delay` puts off, and that `!` computes once.
abstype lazy (t@ype+)
fn{a: t0p} lazy_force (x: lazy(a)):<!laz> a = !x

// A closure that computes the value afresh at each call, unless `!` has already computed it.
extern fun _twin {a: t0p} (x: lazy(a)): lazy(a) = "rt#data.duplicate"
fn lazy2cloref {a: t0p} (x: lazy(a)): cfun0(a) = lam () => !(_twin(x))

// A lazy list, which may be endless.
datatype stream_con (a: t@ype+) =
  | stream_nil of ()
  | stream_cons of (a, lazy(stream_con(a)))
typedef stream (a: t0p) = lazy(stream_con(a))

// Raised when a stream is too short.
exception StreamSubscriptExn of ()

// A stream of no item, of one, or of one more.
fn{a: t0p} stream_make_nil (): stream(a) = $delay(stream_nil{a}())
fn{a: t0p} stream_make_cons (x: a, xs: stream(a)):<> stream(a) = $delay(stream_cons{a}(x, xs))
fn{a: t0p} stream_make_sing (x: a): stream(a) = stream_make_cons<a>(x, stream_make_nil<a>())
fn{a: t0p} stream_sing (x: a):<> stream_con(a) = stream_cons(x, stream_make_nil<a>())

// Tests for the empty stream.
fn{a: t0p} stream_is_nil (xs: stream(a)): bool =
  case+ !xs of stream_nil() => true | stream_cons(_, _) => false
fn{a: t0p} stream_is_cons (xs: stream(a)): bool = ~stream_is_nil<a>(xs)
overload iseqz with stream_is_nil
overload isneqz with stream_is_cons

// The first item, and the rest.
fn{a: t0p} stream_head_exn (xs: stream(a)):<!laz> a =
  case+ !xs of stream_cons(x, _) => x | stream_nil() => $raise StreamSubscriptExn()
fn{a: t0p} stream_tail_exn (xs: stream(a)):<!laz> stream(a) =
  case+ !xs of stream_cons(_, rest) => rest | stream_nil() => $raise StreamSubscriptExn()
overload .head with stream_head_exn
overload .tail with stream_tail_exn

// All but the first n items.
fun{a: t0p} stream_drop_exn (xs: stream(a), n: intGte(0)):<!laz> stream(a) =
  if n > 0 then stream_drop_exn<a>(stream_tail_exn<a>(xs), n - 1) else xs
fun{a: t0p} stream_drop_opt (xs: stream(a), n: intGte(0)):<!laz> Option_vt(stream(a)) =
  if n = 0 then Some_vt(xs)
  else case+ !xs of
    | stream_nil() => None_vt()
    | stream_cons(_, rest) => stream_drop_opt<a>(rest, n - 1)

// Takes off the items before the first that fails the test, or that passes it, and counts them.
fn{a: t0p} stream_skip_while_cloref (xs: &stream(a) >> _, test: cfun(a, bool)): intGte(0) = let
  fun loop (xs: &stream(a) >> _, count: Nat): Nat =
    case+ !xs of
    | stream_cons(x, rest) when test(x) => (xs := rest; loop(xs, count + 1))
    | _ => count
in
  loop(xs, 0)
end
fn{a: t0p} stream_skip_until_cloref (xs: &stream(a) >> _, test: cfun(a, bool)): intGte(0) =
  stream_skip_while_cloref<a>(xs, lam x => ~test(x))

// The item at position i, counted from 0.
fn{a: t0p} stream_nth_exn (xs: stream(a), i: intGte(0)):<!laz> a =
  case+ stream_nth_opt<a>(xs, i) of ~Some_vt(x) => x | ~None_vt() => $raise StreamSubscriptExn()
fun{a: t0p} stream_nth_opt (xs: stream(a), i: intGte(0)):<!laz> Option_vt(a) =
  case+ !xs of
  | stream_nil() => None_vt()
  | stream_cons(x, rest) => if i > 0 then stream_nth_opt<a>(rest, i - 1) else Some_vt(x)
#define stream_get_at_exn stream_nth_exn
overload [] with stream_nth_exn

// The first n items.
fn{a: t0p} stream_take_exn {n: nat} (xs: stream(a), n: int(n)):<!laz> list_vt(a, n) = let
  fun loop {i: nat | i <= n} (xs: stream(a), i: int(i), done: list(a, i)): list_vt(a, n) =
    if i < n then (
      case+ !xs of
      | stream_cons(x, rest) => loop(rest, i + 1, list_cons(x, done))
      | stream_nil() => $raise StreamSubscriptExn())
    else list_reverse<a>(done)
in
  loop(xs, 0, list_nil())
end

// A linear stream of at most n items.
fn{a: t0p} stream_takeLte (xs: stream(a), n: intGte(0)): stream_vt(a) =
  stream_vt_takeLte<a>(stream_t2vt<a>(xs), n)
overload .takeLte with stream_takeLte

// All the items.
fn{a: t0p} stream2list (xs: stream(a)):<!laz> List0_vt(a) = stream2list_vt<a>(stream_t2vt<a>(xs))

// The number of items.
fn{a: t0p} stream_length (xs: stream(a)):<!laz> intGte(0) = stream_vt_length<a>(stream_t2vt<a>(xs))
overload length with stream_length

// The items of xs, and then ys.
fun{a: t0p} stream_append (xs: stream(a), ys: stream(a)):<!laz> stream(a) = $delay(
  case+ !xs of
  | stream_nil() => !ys
  | stream_cons(x, rest) => stream_cons(x, stream_append<a>(rest, ys)))
overload + with stream_append

// The items of all the streams, in order.
fn{a: t0p} stream_concat (streams: stream(stream(a))):<!laz> stream(a) = let
  fun next (xs: stream(a), later: stream(stream(a))): stream_con(a) =
    case+ !xs of
    | stream_cons(x, rest) => stream_cons(x, $delay(next(rest, later)))
    | stream_nil() => (
      case+ !later of stream_cons(ys, later) => next(ys, later) | stream_nil() => stream_nil())
in
  $delay(next(stream_make_nil<a>(), streams))
end

// The items that pass the test.
fn{a: t0p} stream_filter_cloref (xs: stream(a), test: a -<cloref> bool):<!laz> stream(a) = let
  fun next (xs: stream(a)): stream_con(a) =
    case+ !xs of
    | stream_nil() => stream_nil()
    | stream_cons(x, rest) => if test(x) then stream_cons(x, $delay(next(rest))) else next(rest)
  fn first (xs: stream(a)): stream(a) = $delay(next(xs))
in
  first(xs)
end
fn{a: t0p} stream_filter (xs: stream(a)):<!laz> stream(a) =
  stream_filter_cloref<a>(xs, lam x => stream_filter$pred<a>(x))
extern fun{a: t0p} stream_filter$pred (x: a):<> bool
#define stream_filter_fun stream_filter_cloref

// The results of a function on each item.
fun{a: t0p}{b: t0p} stream_map_cloref (xs: stream(a), f: a -<cloref> b):<!laz> stream(b) = $delay(
  case+ !xs of
  | stream_nil() => stream_nil()
  | stream_cons(x, rest) => stream_cons{b}(f(x), stream_map_cloref<a><b>(rest, f)))
fn{a: t0p}{b: t0p} stream_map (xs: stream(a)):<!laz> stream(b) =
  stream_map_cloref<a><b>(xs, lam x => stream_map$fopr<a><b>(x))
extern fun{a: t0p}{b: t0p} stream_map$fopr (x: a):<> b
#define stream_map_fun stream_map_cloref

// The results of a function on the items at equal positions.
fun{a, b: t0p}{c: t0p} stream_map2_cloref
  (xs: stream(a), ys: stream(b), f: (a, b) -<cloref> c):<!laz> stream(c) = $delay(
  case+ !xs of
  | stream_nil() => stream_nil()
  | stream_cons(x, xs) => (
    case+ !ys of
    | stream_nil() => stream_nil()
    | stream_cons(y, ys) => stream_cons{c}(f(x, y), stream_map2_cloref<a, b><c>(xs, ys, f))))
fn{a, b: t0p}{c: t0p} stream_map2 (xs: stream(a), ys: stream(b)):<!laz> stream(c) =
  stream_map2_cloref<a, b><c>(xs, ys, lam (x, y) => stream_map2$fopr<a, b><c>(x, y))
extern fun{a, b: t0p}{c: t0p} stream_map2$fopr (x: a, y: b):<> c
#define stream_map2_fun stream_map2_cloref

// The results of a function on each position and its item.
fn{a: t0p}{b: t0p} stream_imap_cloref
  (xs: stream(a), f: (intGte(0), a) -<cloref> b):<!laz> stream(b) =
  stream_map2_cloref<intGte(0), a><b>(stream_tabulate_cloref<intGte(0)>(lam i => i), xs, f)
fn{a: t0p}{b: t0p} stream_imap (xs: stream(a)):<!laz> stream(b) =
  stream_imap_cloref<a><b>(xs, lam (i, x) => stream_imap$fopr<a><b>(i, x))
extern fun{a: t0p}{b: t0p} stream_imap$fopr (i: intGte(0), x: a):<> b
#define stream_imap_fun stream_imap_cloref

// Pairs of the items at equal positions.
fn{a, b: t0p} stream_zip (xs: stream(a), ys: stream(b)): stream(@(a, b)) =
  stream_map2_cloref<a, b><@(a, b)>(xs, ys, lam (x, y) => @(x, y))

// Each item of xs paired with each item of ys; all the pairs of one x come before the next.
fn{a, b: t0p} stream_cross (xs: stream(a), ys: stream(b)): stream(@(a, b)) =
  stream_concat<@(a, b)>(stream_map_cloref<a><stream(@(a, b))>(xs, lam x =>
    stream_map_cloref<b><@(a, b)>(ys, lam y => @(x, y))))

// Each item with its position.
fn{a: t0p} stream_labelize (xs: stream(a)): stream(@(intGte(0), a)) =
  stream_imap_cloref<a><@(intGte(0), a)>(xs, lam (i, x) => @(i, x))

// The start of a fold, and then its result after each item.
fun{r: t0p}{a: t0p} stream_scan_cloref
  (xs: stream(a), start: r, f: (r, a) -<cloref> r):<!laz> stream(r) =
  stream_make_cons<r>(start, $delay(
    case+ !xs of
    | stream_nil() => stream_nil()
    | stream_cons(x, rest) => !(stream_scan_cloref<r><a>(rest, f(start, x), f))))
fn{r: t0p}{a: t0p} stream_scan (xs: stream(a), start: r):<!laz> stream(r) =
  stream_scan_cloref<r><a>(xs, start, lam (sum, x) => stream_scan$fopr<r><a>(sum, x))
extern fun{r: t0p}{a: t0p} stream_scan$fopr (sum: r, x: a):<> r
#define stream_scan_fun stream_scan_cloref

fun{a: t0p} _stream_merge
  (xs: stream(a), ys: stream(a), order: (a, a) -<cloref> int, once: bool): stream(a) = $delay(
  case+ !xs of
  | stream_nil() => !ys
  | stream_cons(x, xs_rest) => (
    case+ !ys of
    | stream_nil() => !xs
    | stream_cons(y, ys_rest) => let
        val sign = order(x, y)
        val ys_next = if sign > 0 || (sign = 0 && once) then ys_rest else ys
      in
        if sign > 0 then stream_cons(y, _stream_merge<a>(xs, ys_next, order, once))
        else stream_cons(x, _stream_merge<a>(xs_rest, ys_next, order, once))
      end))

// Merges two rising streams, by default under gcompare_val_val.
fn{a: t0p} stream_merge_cloref
  (xs: stream(a), ys: stream(a), order: (a, a) -<cloref> int):<!laz> stream(a) =
  _stream_merge<a>(xs, ys, order, false)
fn{a: t0p} stream_merge (xs: stream(a), ys: stream(a)):<!laz> stream(a) =
  stream_merge_cloref<a>(xs, ys, lam (x, y) => stream_merge$cmp<a>(x, y))
extern fun{a: t0p} stream_merge$cmp (x: a, y: a):<> int
implement{a} stream_merge$cmp (x, y) = gcompare_val_val<a>(x, y)
#define stream_merge_fun stream_merge_cloref

// Merges two rising streams, and keeps one of each two items that are equal.
fn{a: t0p} stream_mergeq_cloref
  (xs: stream(a), ys: stream(a), order: (a, a) -<cloref> int):<!laz> stream(a) =
  _stream_merge<a>(xs, ys, order, true)
fn{a: t0p} stream_mergeq (xs: stream(a), ys: stream(a)):<!laz> stream(a) =
  stream_mergeq_cloref<a>(xs, ys, lam (x, y) => stream_mergeq$cmp<a>(x, y))
extern fun{a: t0p} stream_mergeq$cmp (x: a, y: a):<> int
implement{a} stream_mergeq$cmp (x, y) = gcompare_val_val<a>(x, y)
#define stream_mergeq_fun stream_mergeq_cloref

// The results of a function on 0, 1, 2 and so on.
fn{a: t0p} stream_tabulate_cloref (f: intGte(0) -<cloref1> a): stream(a) = let
  fun from (i: intGte(0)): stream(a) = $delay(stream_cons{a}(f(i), from(i + 1)))
in
  from(0)
end
fn{a: t0p} stream_tabulate (): stream(a) =
  stream_tabulate_cloref<a>(lam i => stream_tabulate$fopr<a>(i))
extern fun{a: t0p} stream_tabulate$fopr (i: intGte(0)): a
#define stream_tabulate_fun stream_tabulate_cloref

// Combines the items from the first to the last.
fun{r: vt0p}{a: t0p} stream_foldleft_cloref (xs: stream(a), start: r, f: (r, a) -<cloref1> r): r =
  case+ !xs of
  | stream_nil() => start
  | stream_cons(x, rest) => stream_foldleft_cloref<r><a>(rest, f(start, x), f)
#define stream_foldleft_fun stream_foldleft_cloref

// Calls f on each item, or on each position and its item.
fn{a: t0p} stream_foreach_cloref (xs: stream(a), f: a -<cloref1> void): void =
  stream_foldleft_cloref<void><a>(xs, (), lam (_, x) => f(x))
fn{a: t0p} stream_iforeach_cloref (xs: stream(a), f: (intGte(0), a) -<cloref1> void): void =
  ignoret(stream_foldleft_cloref<intGte(0)><a>(xs, 0, lam (i, x) => (f(i, x); i + 1)))
#define stream_foreach_fun stream_foreach_cloref
#define stream_iforeach_fun stream_iforeach_cloref

// Calls $fwork on each item, for as long as $cont agrees.
fun{a: t0p}{e: vt0p} stream_foreach_env (xs: stream(a), env: &e >> _): void =
  case+ !xs of
  | stream_nil() => ()
  | stream_cons(x, rest) =>
    if stream_foreach$cont<a><e>(x, env) then
      (stream_foreach$fwork<a><e>(x, env); stream_foreach_env<a><e>(rest, env))
fn{a: t0p} stream_foreach (xs: stream(a)): void =
  let var env: void = () in stream_foreach_env<a><void>(xs, env) end
extern fun{a: t0p}{e: vt0p} stream_foreach$fwork (x: a, env: &e): void
extern fun{a: t0p}{e: vt0p} stream_foreach$cont (x: a, env: &e): bool
implement{a}{e} stream_foreach$cont (x, env) = true

// Prints at most n items, with the hook's separator: by default a comma and a space.
fn{a: t0p} fprint_stream (out: FILEref, xs: stream(a), n: int): void =
  stream_vt_iforeach_fun<a>(stream_takeLte<a>(xs, max(g1ofg0(n), 0)), lam (i, x) =>
    ((if i > 0 then fprint_stream$sep<>(out)); fprint_val<a>(out, x)))
extern fun{} fprint_stream$sep (out: FILEref): void
implement{} fprint_stream$sep (out) = fprint_string(out, ", ")
