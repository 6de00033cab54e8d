// Linear lazy values, and streams whose items are read once and not remembered.

// A value that `$ldelay` puts off; `!` computes it, and `~` frees it unread.
absvtype lazy_vt (vt@ype+)
fn{a: vt0p} lazy_vt_force (x: lazy_vt(a)): a = !x
extern fun lazy_vt_free {a: vt0p} (x: lazy_vt(a)):<!wrt> void = "check#release"
overload ~ with lazy_vt_free
overload free with lazy_vt_free

// A linear lazy list, which may be endless.
datavtype stream_vt_con (a: vt@ype+) =
  | stream_vt_nil of ()
  | stream_vt_cons of (a, lazy_vt(stream_vt_con(a)))
vtypedef stream_vt (a: vt0p) = lazy_vt(stream_vt_con(a))
vtypedef streamopt_vt (a: vt0p) = Option_vt(stream_vt(a))

// Frees a stream unread.
fn{a: vt0p} stream_vt_free (xs: stream_vt(a)):<!wrt> void = lazy_vt_free(xs)
fn{a: t0p} stream_vt_con_free (cell: stream_vt_con(a)):<!wrt> void =
  case+ cell of ~stream_vt_nil() => () | ~stream_vt_cons(_, rest) => lazy_vt_free(rest)

// A stream of no item, of one, or of one more.
fn{a: vt0p} stream_vt_make_nil ():<> stream_vt(a) = $ldelay(stream_vt_nil{a}())
fn{a: t0p} stream_vt_make_cons (x: a, xs: stream_vt(a)):<> stream_vt(a) =
  $ldelay(stream_vt_cons{a}(x, xs), lazy_vt_free(xs))
fn{a: t0p} stream_vt_make_sing (x: a):<> stream_vt(a) = $ldelay(stream_vt_sing<a>(x))
fn{a: t0p} stream_vt_sing (x: a):<> stream_vt_con(a) = stream_vt_cons(x, stream_vt_make_nil<a>())
fn{a: t0p} stream_vt_make_con (cell: stream_vt_con(a)):<> stream_vt(a) =
  $ldelay(cell, stream_vt_con_free<a>(cell))

// A linear stream of the items of a plain one.
fun{a: t0p} stream_t2vt (xs: stream(a)): stream_vt(a) = $ldelay(
  case+ !xs of
  | stream_nil() => stream_vt_nil()
  | stream_cons(x, rest) => stream_vt_cons{a}(x, stream_t2vt<a>(rest)))

// A plain stream of the items of a linear one, which is never freed.
fn{a: t0p} stream_vt2t (xs: stream_vt(a)): stream(a) = let
  fun later (cell: ref(stream_vt(a))): stream(a) = $delay(let
    var xs: stream_vt(a) = stream_vt_make_nil<a>()
    val () = ref_exch_elt<stream_vt(a)>(cell, xs)
  in
    case+ !xs of
    | ~stream_vt_nil() => stream_nil()
    | ~stream_vt_cons(x, rest) => stream_cons{a}(x, later(ref<stream_vt(a)>(rest)))
  end)
in
  later(ref<stream_vt(a)>(xs))
end

// A linear stream of the items of a list.
fun{a: t0p} streamize_list_elt (xs: List(a)):<!wrt> stream_vt(a) = $ldelay(
  case+ xs of
  | list_nil() => stream_vt_nil()
  | list_cons(x, rest) => stream_vt_cons{a}(x, streamize_list_elt<a>(rest)))
fun{a: vt0p} streamize_list_vt_elt (xs: List_vt(a)):<!wrt> stream_vt(a) = $ldelay(
  case+ xs of
  | ~list_vt_nil() => stream_vt_nil()
  | ~list_vt_cons(x, rest) => stream_vt_cons{a}(x, streamize_list_vt_elt<a>(rest)),
  list_vt_freelin<a>(xs))

// All the items.
fn{a: vt0p} stream2list_vt (xs: stream_vt(a)):<!wrt> List0_vt(a) = let
  fun loop (xs: stream_vt(a), done: List0_vt(a)): List0_vt(a) =
    case+ !xs of
    | ~stream_vt_nil() => list_vt_reverse<a>(done)
    | ~stream_vt_cons(x, rest) => loop(rest, list_vt_cons(x, done))
in
  loop(xs, list_vt_nil())
end

// The number of items.
fn{a: t0p} stream_vt_length (xs: stream_vt(a)):<!wrt> intGte(0) =
  stream_vt_foldleft_fun<intGte(0)><a>(xs, 0, lam (count, x) => count + 1)
overload length with stream_vt_length

// Tests for the empty stream, and frees the stream.
fn{a: t0p} stream_vt_is_cons (xs: stream_vt(a)): bool =
  option2bool_vt<a>(stream_vt_nth_opt<a>(xs, 0))
fn{a: t0p} stream_vt_is_nil (xs: stream_vt(a)): bool = ~stream_vt_is_cons<a>(xs)
overload iseqz with stream_vt_is_nil
overload isneqz with stream_vt_is_cons

// The first item; the rest is freed.
fn{a: t0p} stream_vt_head_exn (xs: stream_vt(a)):<!exnwrt> a = stream_vt_nth_exn<a>(xs, 0)
overload .head with stream_vt_head_exn

// All but the first item, or the first n.
fn{a: t0p} stream_vt_tail_exn (xs: stream_vt(a)):<!exnwrt> stream_vt(a) =
  case+ !xs of ~stream_vt_cons(_, rest) => rest | ~stream_vt_nil() => $raise StreamSubscriptExn()
fun{a: t0p} stream_vt_drop_exn (xs: stream_vt(a), n: intGte(0)): stream_vt(a) =
  if n > 0 then stream_vt_drop_exn<a>(stream_vt_tail_exn<a>(xs), n - 1) else xs
fun{a: t0p} stream_vt_drop_opt (xs: stream_vt(a), n: intGte(0)): streamopt_vt(a) =
  if n = 0 then Some_vt(xs)
  else case+ !xs of
    | ~stream_vt_nil() => None_vt()
    | ~stream_vt_cons(_, rest) => stream_vt_drop_opt<a>(rest, n - 1)
overload .tail with stream_vt_tail_exn

// The last item.
fn{a: t0p} stream_vt_last_opt (xs: stream_vt(a)):<!exnwrt> Option_vt(a) =
  stream_vt_foldleft_fun<Option_vt(a)><a>(xs, None_vt(), lam (last, x) =>
    (option_vt_free<a>(last); Some_vt(x)))
fn{a: t0p} stream_vt_last_exn (xs: stream_vt(a)):<!exnwrt> a =
  case+ stream_vt_last_opt<a>(xs) of ~Some_vt(x) => x | ~None_vt() => $raise StreamSubscriptExn()

// The item at position i, counted from 0; the rest is freed.
fun{a: t0p} stream_vt_nth_opt (xs: stream_vt(a), i: intGte(0)):<!wrt> Option_vt(a) =
  case+ !xs of
  | ~stream_vt_nil() => None_vt()
  | ~stream_vt_cons(x, rest) =>
    if i > 0 then stream_vt_nth_opt<a>(rest, i - 1) else (lazy_vt_free(rest); Some_vt(x))
fn{a: t0p} stream_vt_nth_exn (xs: stream_vt(a), i: intGte(0)):<!exnwrt> a =
  case+ stream_vt_nth_opt<a>(xs, i) of ~Some_vt(x) => x | ~None_vt() => $raise StreamSubscriptExn()

// Takes the first item off a stream, if it has one.
fn{a: vt0p} stream_vt_uncons_opt (xs: &stream_vt(a) >> _):<!exnwrt> Option_vt(a) =
  case+ !xs of
  | ~stream_vt_nil() => (xs := stream_vt_make_nil<a>(); None_vt())
  | ~stream_vt_cons(x, rest) => (xs := rest; Some_vt(x))
fn{a: vt0p} stream_vt_uncons_exn (xs: &stream_vt(a) >> _):<!exnwrt> a =
  case+ stream_vt_uncons_opt<a>(xs) of ~Some_vt(x) => x | ~None_vt() => $raise StreamSubscriptExn()

// At most the first n items.
fun{a: vt0p} stream_vt_takeLte (xs: stream_vt(a), n: intGte(0)): stream_vt(a) = $ldelay(
  if n > 0 then (
    case+ !xs of
    | ~stream_vt_nil() => stream_vt_nil()
    | ~stream_vt_cons(x, rest) => stream_vt_cons{a}(x, stream_vt_takeLte<a>(rest, n - 1)))
  else (lazy_vt_free(xs); stream_vt_nil()),
  lazy_vt_free(xs))
overload .takeLte with stream_vt_takeLte

// The items of xs, and then ys.
fun{a: vt0p} stream_vt_append (xs: stream_vt(a), ys: stream_vt(a)): stream_vt(a) = $ldelay(
  case+ !xs of
  | ~stream_vt_nil() => !ys
  | ~stream_vt_cons(x, rest) => stream_vt_cons{a}(x, stream_vt_append<a>(rest, ys)),
  (lazy_vt_free(xs); lazy_vt_free(ys)))

// The items of all the streams, in order.
fn{a: vt0p} stream_vt_concat (streams: stream_vt(stream_vt(a))): stream_vt(a) = let
  fun join (xs: stream_vt(a), later: stream_vt(stream_vt(a))): stream_vt(a) =
    $ldelay(next(xs, later), (lazy_vt_free(xs); lazy_vt_free(later)))
  and next (xs: stream_vt(a), later: stream_vt(stream_vt(a))): stream_vt_con(a) =
    case+ !xs of
    | ~stream_vt_cons(x, rest) => stream_vt_cons(x, join(rest, later))
    | ~stream_vt_nil() => (
      case+ !later of
      | ~stream_vt_cons(ys, later) => next(ys, later)
      | ~stream_vt_nil() => stream_vt_nil())
in
  join(stream_vt_make_nil<a>(), streams)
end

// The results of a function, which consumes each item, where it has one.
fn{a: vt0p}{b: vt0p} stream_vt_mapopt_fun
  (xs: stream_vt(a), f: (&a >> a?!) -<cloref1> Option_vt(b)): stream_vt(b) = let
  fun each (xs: stream_vt(a)): stream_vt(b) = $ldelay(next(xs), lazy_vt_free(xs))
  and next (xs: stream_vt(a)): stream_vt_con(b) =
    case+ !xs of
    | ~stream_vt_nil() => stream_vt_nil()
    | ~stream_vt_cons(x, rest) => let
        var item: a = x
      in
        case+ f(item) of ~Some_vt(y) => stream_vt_cons(y, each(rest)) | ~None_vt() => next(rest)
      end
in
  each(xs)
end
fn{a: vt0p}{b: vt0p} stream_vt_mapopt (xs: stream_vt(a)): stream_vt(b) =
  stream_vt_mapopt_fun<a><b>(xs, lam x => stream_vt_mapopt$fopr<a><b>(x))
extern fun{a: vt0p}{b: vt0p} stream_vt_mapopt$fopr (x: &a >> a?!): Option_vt(b)

// The items that pass the test.
fn{a: t0p} stream_vt_filter_fun (xs: stream_vt(a), test: (&a) -<cloref1> bool): stream_vt(a) = let
  fun each (xs: stream_vt(a)): stream_vt(a) = $ldelay(next(xs), lazy_vt_free(xs))
  and next (xs: stream_vt(a)): stream_vt_con(a) =
    case+ !xs of
    | ~stream_vt_nil() => stream_vt_nil()
    | ~stream_vt_cons(x, rest) =>
      let var item: a = x in if test(item) then stream_vt_cons(item, each(rest)) else next(rest) end
in
  each(xs)
end
fn{a: t0p} stream_vt_filter (xs: stream_vt(a)): stream_vt(a) =
  stream_vt_filter_fun<a>(xs, lam x => stream_vt_filter$pred<a>(x))
extern fun{a: t0p} stream_vt_filter$pred (x: &a):<> bool

// The items that pass $pred; $clear, by default gclear_ref, frees the others.
fn{a: vt0p} stream_vt_filterlin (xs: stream_vt(a)): stream_vt(a) =
  stream_vt_mapopt_fun<a><a>(xs, lam x => let var item: a = x in
    if stream_vt_filterlin$pred<a>(item) then Some_vt(item)
    else (stream_vt_filterlin$clear<a>(item); None_vt())
  end)
extern fun{a: vt0p} stream_vt_filterlin$pred (x: &a):<> bool
extern fun{a: vt0p} stream_vt_filterlin$clear (x: &a >> a?):<!wrt> void
implement{a} stream_vt_filterlin$clear (x) = gclear_ref<a>(x)

// Each item of xs paired with each item of ys.
fn{a, b: t0p} cross_stream_vt_list (xs: stream_vt(a), ys: List(b)): stream_vt(@(a, b)) =
  stream_vt_concat<@(a, b)>(stream_vt_map_fun<a><stream_vt(@(a, b))>(xs, lam x =>
    let val x: a = x in
      stream_vt_map_fun<b><@(a, b)>(streamize_list_elt<b>(ys), lam y => @(x, y))
    end))
fn{a, b: t0p} cross_stream_vt_list_vt (xs: stream_vt(a), ys: List_vt(b)): stream_vt(@(a, b)) =
  cross_stream_vt_list<a, b>(xs, list_vt2t(ys))

// The results of a function, which consumes each item, on each position and its item.
fn{a: vt0p}{b: vt0p} stream_vt_imap_fun
  (xs: stream_vt(a), f: (intGte(0), &a >> a?!) -<cloref1> b): stream_vt(b) = let
  fun from (i: intGte(0), xs: stream_vt(a)): stream_vt(b) = $ldelay(
    case+ !xs of
    | ~stream_vt_nil() => stream_vt_nil()
    | ~stream_vt_cons(x, rest) =>
      let var item: a = x val y = f(i, item) in stream_vt_cons{b}(y, from(i + 1, rest)) end,
    lazy_vt_free(xs))
in
  from(0, xs)
end
fn{a: vt0p}{b: vt0p} stream_vt_imap (xs: stream_vt(a)): stream_vt(b) =
  stream_vt_imap_fun<a><b>(xs, lam (i, x) => stream_vt_imap$fopr<a><b>(i, x))
extern fun{a: vt0p}{b: vt0p} stream_vt_imap$fopr (i: intGte(0), x: &a >> a?!): b

// The results of a function, which consumes each item.
fn{a: vt0p}{b: vt0p} stream_vt_map_fun
  (xs: stream_vt(a), f: (&a >> a?!) -<cloref1> b): stream_vt(b) = let
  fun each (xs: stream_vt(a)): stream_vt(b) = $ldelay(
    case+ !xs of
    | ~stream_vt_nil() => stream_vt_nil()
    | ~stream_vt_cons(x, rest) =>
      let var item: a = x val y = f(item) in stream_vt_cons{b}(y, each(rest)) end,
    lazy_vt_free(xs))
in
  each(xs)
end
fn{a: vt0p}{b: vt0p} stream_vt_map (xs: stream_vt(a)): stream_vt(b) =
  stream_vt_map_fun<a><b>(xs, lam x => stream_vt_map$fopr<a><b>(x))
extern fun{a: vt0p}{b: vt0p} stream_vt_map$fopr (x: &a >> a?!): b

// The results of a function on the items at equal positions.
fun{a, b: t0p}{c: vt0p} stream_vt_map2_fun
  (xs: stream_vt(a), ys: stream_vt(b), f: (&a >> _, &b >> _) -<cloref1> c): stream_vt(c) = $ldelay(
  case+ !xs of
  | ~stream_vt_nil() => (lazy_vt_free(ys); stream_vt_nil())
  | ~stream_vt_cons(x, xs) => (
    case+ !ys of
    | ~stream_vt_nil() => (lazy_vt_free(xs); stream_vt_nil())
    | ~stream_vt_cons(y, ys) => let var left: a = x var right: b = y val z = f(left, right) in
        stream_vt_cons{c}(z, stream_vt_map2_fun<a, b><c>(xs, ys, f))
      end),
  (lazy_vt_free(xs); lazy_vt_free(ys)))
fn{a, b: t0p}{c: vt0p} stream_vt_map2 (xs: stream_vt(a), ys: stream_vt(b)): stream_vt(c) =
  stream_vt_map2_fun<a, b><c>(xs, ys, lam (x, y) => stream_vt_map2$fopr<a, b><c>(x, y))
extern fun{a, b: t0p}{c: vt0p} stream_vt_map2$fopr (x: &a >> _, y: &b >> _): c

// Each item with its position.
fn{a: vt0p} stream_vt_labelize (xs: stream_vt(a)): stream_vt(@(intGte(0), a)) =
  stream_vt_imap_fun<a><@(intGte(0), a)>(xs, lam (i, x) => @(i, x))

// The hook's results on 0, 1, 2 and so on.
fn{a: vt0p} stream_vt_tabulate (): stream_vt(a) =
  stream_vt_imap_fun<int><a>(streamize_intrange_l(0), lam (i, x) =>
    stream_vt_tabulate$fopr<a>(i))
extern fun{a: vt0p} stream_vt_tabulate$fopr (i: intGte(0)): a

// The results of calls to f, which may change its state each time, and may end the stream.
fun{s: t0p}{a: t0p} stream_vt_unfold (start: s, f: (&s >> _) -<cloref1> a): stream_vt(a) = $ldelay(
  let var state: s = start val x = f(state) in
    stream_vt_cons{a}(x, stream_vt_unfold<s><a>(state, f))
  end)
fun{s: t0p}{a: t0p} stream_vt_unfold_opt
  (start: s, f: (&s >> _) -<cloref1> Option_vt(a)): stream_vt(a) = $ldelay(
  let var state: s = start in
    case+ f(state) of
    | ~Some_vt(x) => stream_vt_cons{a}(x, stream_vt_unfold_opt<s><a>(state, f))
    | ~None_vt() => stream_vt_nil()
  end)

// Combines the items, which f consumes, from the first to the last.
fun{r: vt0p}{a: vt0p} stream_vt_foldleft_fun
  (xs: stream_vt(a), start: r, f: (r, &a >> a?!) -<cloref1> r): r =
  case+ !xs of
  | ~stream_vt_nil() => start
  | ~stream_vt_cons(x, rest) =>
    let var item: a = x val sum = f(start, item) in
      stream_vt_foldleft_fun<r><a>(rest, sum, f)
    end

// Calls f, which consumes each item.
fn{a: vt0p} stream_vt_foreach_fun (xs: stream_vt(a), f: (&a >> a?!) -<cloref1> void): void =
  stream_vt_foldleft_fun<void><a>(xs, (), lam (_, x) => f(x))
fn{a: vt0p} stream_vt_iforeach_fun
  (xs: stream_vt(a), f: (intGte(0), &a >> a?!) -<cloref1> void): void =
  ignoret(stream_vt_foldleft_fun<intGte(0)><a>(xs, 0, lam (i, x) => (f(i, x); i + 1)))

// Calls $fwork on each item for as long as $cont agrees, and gives what is left.
fun{a: vt0p}{e: vt0p} stream_vt_foreach_env (xs: stream_vt(a), env: &e >> _): stream_vt_con(a) =
  case+ !xs of
  | ~stream_vt_nil() => stream_vt_nil()
  | ~stream_vt_cons(x, rest) => let
      var item: a = x
    in
      if stream_vt_foreach$cont<a><e>(item, env) then
        (stream_vt_foreach$fwork<a><e>(item, env); stream_vt_foreach_env<a><e>(rest, env))
      else stream_vt_cons(item, rest)
    end
fn{a: vt0p} stream_vt_foreach (xs: stream_vt(a)): stream_vt_con(a) =
  let var env: void = () in stream_vt_foreach_env<a><void>(xs, env) end
extern fun{a: vt0p}{e: vt0p} stream_vt_foreach$fwork (x: &a >> a?!, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} stream_vt_foreach$cont (x: &a, env: &e >> _): bool
implement{a}{e} stream_vt_foreach$cont (x, env) = true

// Prints at most n items, or all if n is negative, in brackets and with commas by default.
fn{a: t0p} stream_vt_fprint (xs: stream_vt(a), out: FILEref, n: int): void = let
  val n = g1ofg0(n)
  val shown: stream_vt(a) = if n >= 0 then stream_vt_takeLte<a>(xs, n) else xs
in
  stream_vt_fprint$beg<>(out);
  stream_vt_iforeach_fun<a>(shown, lam (i, x) =>
    ((if i > 0 then stream_vt_fprint$sep<>(out)); fprint_val<a>(out, x)));
  stream_vt_fprint$end<>(out)
end
extern fun{} stream_vt_fprint$beg (out: FILEref): void
extern fun{} stream_vt_fprint$sep (out: FILEref): void
extern fun{} stream_vt_fprint$end (out: FILEref): void
implement{} stream_vt_fprint$beg (out) = fprint_string(out, "(")
implement{} stream_vt_fprint$sep (out) = fprint_string(out, ", ")
implement{} stream_vt_fprint$end (out) = fprint_string(out, ")")

// A linear stream that is read in place, one item at a time.
datavtype streamer_vt (a: vt@ype+) =
  | _Streamer of (stream_vt(a))
fn streamer_vt_make {a: vt0p} (xs: stream_vt(a)): streamer_vt(a) = _Streamer(xs)
fn streamer_vt_free {a: vt0p} (xs: streamer_vt(a)): void =
  case+ xs of ~_Streamer(rest) => lazy_vt_free(rest)
fn{a: vt0p} streamer_vt_eval_opt (xs: !streamer_vt(a)): Option_vt(a) =
  case+ xs of @_Streamer(rest) => let val x = stream_vt_uncons_opt<a>(rest) in fold@(xs); x end
fn{a: vt0p} streamer_vt_eval_exn (xs: !streamer_vt(a)): a =
  case+ streamer_vt_eval_opt<a>(xs) of ~Some_vt(x) => x | ~None_vt() => $raise StreamSubscriptExn()
overload ~ with streamer_vt_free
overload free with streamer_vt_free
overload [] with streamer_vt_eval_exn
overload .eval with streamer_vt_eval_exn
overload .eval_opt with streamer_vt_eval_opt
