// Pushed streams, whose server sends items unasked and decides when they end.

// Any number of items, all of which the client must receive.
datasession sspush (a: vt@ype) by chpos =
  | sspush_item of snd(a) :: sspush(a)
  | sspush_end of nil

// Sends an item from the server's end.
fn sspush_put {a: vt@ype} (out: !chpos(sspush(a)), x: a): void =
  (chanpos_sspush_item(out); chanpos_send(out, x))

// Ends the stream from the server's end.
fn sspush_finish {a: vt@ype} (out: chpos(sspush(a))): void =
  (chanpos_sspush_end(out); chanpos_close(out))

// The next item with the rest of the stream, or nothing once it has ended and is closed.
fn sspush_uncons {a: vt@ype} (xs: chneg(sspush(a))): Option_vt(@(a, chneg(sspush(a)))) =
  case+ channeg_sspush(xs) of
  | channeg_sspush_item() => let val x = channeg_send(xs) in Some_vt(@(x, xs)) end
  | channeg_sspush_end() => (channeg_close(xs); None_vt())

// Combines all the items, first to last.
fun sspush_fold {a, s: vt@ype} (xs: chneg(sspush(a)), state: s, f: (s, a) -<cloref1> s): s =
  case+ channeg_sspush(xs) of
  | channeg_sspush_item() => let val x = channeg_send(xs) in sspush_fold(xs, f(state, x), f) end
  | channeg_sspush_end() => (channeg_close(xs); state)

// Calls a function on each item.
fn sspush_foreach {a: vt@ype} (xs: chneg(sspush(a)), f: a -<cloref1> void): void =
  sspush_fold{a, void}(xs, (), lam (_, x) => f(x))

// Receives and drops all that is left.
fn sspush_drain {a: t@ype} (xs: chneg(sspush(a))): void = sspush_foreach{a}(xs, lam (_) => ())

// The items of a list.
fn sspush_of_list {a: t@ype} (xs: List(a)): chneg(sspush(a)) =
  sspush_of_list_vt{a}(list_copy<a>(xs))
fn sspush_of_list_vt {a: vt@ype} (xs: List_vt(a)): chneg(sspush(a)) = let
  fun serve (out: chpos(sspush(a)), xs: List_vt(a)): void =
    case+ xs of
    | ~list_vt_nil() => sspush_finish(out)
    | ~list_vt_cons(x, rest) => (sspush_put(out, x); serve(out, rest))
in
  channeg_create(llam (out) => serve(out, xs))
end

// A list of all the items.
fn sspush_to_list {a: t@ype} (xs: chneg(sspush(a))): List0(a) = list_vt2t(sspush_to_list_vt(xs))
fn sspush_to_list_vt {a: vt@ype} (xs: chneg(sspush(a))): List0_vt(a) = list_vt_reverse<a>(
  sspush_fold{a, List0_vt(a)}(xs, list_vt_nil(), lam (done, x) => list_vt_cons(x, done)))

// The results of a function on each item, computed in a new thread.
fn sspush_map {a, b: vt@ype} (xs: chneg(sspush(a)), f: a -<cloref1> b): chneg(sspush(b)) =
  channeg_create(llam (out) => sspush_finish(
    sspush_fold{a, chpos(sspush(b))}(xs, out, lam (out, x) => (sspush_put(out, f(x)); out))))

// The items that pass a test.
fn sspush_filter {a: t@ype} (xs: chneg(sspush(a)), keep: a -<cloref1> bool): chneg(sspush(a)) =
  channeg_create(llam (out) => sspush_finish(sspush_fold{a, chpos(sspush(a))}(
    xs, out, lam (out, x) => (if keep(x) then sspush_put(out, x); out))))

// The first n items at most; the others are drained, so the source must end.
fn sspush_take {a: t@ype} (xs: chneg(sspush(a)), n: int): chneg(sspush(a)) = let
  fun serve (out: chpos(sspush(a)), xs: chneg(sspush(a)), n: int): void =
    if n <= 0 then (sspush_finish(out); sspush_drain(xs))
    else case+ sspush_uncons(xs) of
    | ~Some_vt(@(x, xs)) => (sspush_put(out, x); serve(out, xs, n - 1))
    | ~None_vt() => sspush_finish(out)
in
  channeg_create(llam (out) => serve(out, xs, n))
end

// Pairs of items, until either stream ends; the rest of the other is drained.
fn sspush_zip {a, b: t@ype}
  (xs: chneg(sspush(a)), ys: chneg(sspush(b))): chneg(sspush(@(a, b))) = let
  fun serve (out: chpos(sspush(@(a, b))), xs: chneg(sspush(a)), ys: chneg(sspush(b))): void =
    case+ sspush_uncons(xs) of
    | ~None_vt() => (sspush_finish(out); sspush_drain(ys))
    | ~Some_vt(@(x, xs)) =>
      case+ sspush_uncons(ys) of
      | ~None_vt() => (sspush_finish(out); sspush_drain(xs))
      | ~Some_vt(@(y, ys)) => (sspush_put(out, @(x, y)); serve(out, xs, ys))
in
  channeg_create(llam (out) => serve(out, xs, ys))
end
