// Pulled streams, whose items are made only when the client asks, so they may be endless.

// The client asks for an item or stops, and the server answers with an item or the end.
datasession sspull (a: vt@ype) by chneg =
  | sspull_next of sspull_answer(a)
  | sspull_stop of nil
and sspull_answer (a: vt@ype) by chpos =
  | sspull_item of snd(a) :: sspull(a)
  | sspull_end of nil

// The next item with the rest of the stream, or nothing once it has ended and is closed.
fn sspull_uncons {a: vt@ype} (xs: chneg(sspull(a))): Option_vt(@(a, chneg(sspull(a)))) = (
  channeg_sspull_next(xs);
  case+ channeg_sspull_answer(xs) of
  | channeg_sspull_item() => let val x = channeg_send(xs) in Some_vt(@(x, xs)) end
  | channeg_sspull_end() => (channeg_close(xs); None_vt()))

// Gives up the rest of the stream.
fn sspull_close {a: vt@ype} (xs: chneg(sspull(a))): void =
  (channeg_sspull_stop(xs); channeg_close(xs))

// Steps from a state to an item and the next state; `stop` gets the state if the client stops.
fn sspull_unfold {a, s: vt@ype}
  (state: s, step: s -<cloref1> Option_vt(@(a, s)), stop: s -<cloref1> void): chneg(sspull(a)) = let
  fun serve (out: chpos(sspull(a)), state: s): void =
    case+ chanpos_sspull(out) of
    | chanpos_sspull_stop() => (chanpos_close(out); stop(state))
    | chanpos_sspull_next() =>
      case+ step(state) of
      | ~Some_vt(@(x, next)) => (chanpos_sspull_item(out); chanpos_send(out, x); serve(out, next))
      | ~None_vt() => (chanpos_sspull_end(out); chanpos_close(out))
in
  channeg_create(llam (out) => serve(out, state))
end

// The endless stream n, n + 1, and so on.
fn sspull_from (n: int): chneg(sspull(int)) =
  sspull_unfold{int, int}(n, lam (n) => Some_vt(@(n, n + 1)), lam (_) => ())

// The items of a list.
fn sspull_of_list {a: t@ype} (xs: List(a)): chneg(sspull(a)) = sspull_unfold{a, List(a)}(
  xs,
  lam (xs) => case+ xs of list_cons(x, rest) => Some_vt(@(x, rest)) | list_nil() => None_vt(),
  lam (_) => ())

// Combines all the items, first to last.
fun sspull_fold {a, s: vt@ype} (xs: chneg(sspull(a)), state: s, f: (s, a) -<cloref1> s): s =
  case+ sspull_uncons(xs) of
  | ~Some_vt(@(x, xs)) => sspull_fold(xs, f(state, x), f)
  | ~None_vt() => state

// Calls a function on each item.
fn sspull_foreach {a: vt@ype} (xs: chneg(sspull(a)), f: a -<cloref1> void): void =
  sspull_fold{a, void}(xs, (), lam (_, x) => f(x))

// A list of all the items.
fn sspull_to_list {a: t@ype} (xs: chneg(sspull(a))): List0(a) = list_vt2t(sspull_to_list_vt(xs))
fn sspull_to_list_vt {a: vt@ype} (xs: chneg(sspull(a))): List0_vt(a) = list_vt_reverse<a>(
  sspull_fold{a, List0_vt(a)}(xs, list_vt_nil(), lam (done, x) => list_vt_cons(x, done)))

// The results of a function on each item.
fn sspull_map {a, b: vt@ype} (xs: chneg(sspull(a)), f: a -<cloref1> b): chneg(sspull(b)) = let
  vtypedef source = chneg(sspull(a))
  fn step (xs: source): Option_vt(@(b, source)) =
    case+ sspull_uncons(xs) of
    | ~Some_vt(@(x, xs)) => Some_vt(@(f(x), xs))
    | ~None_vt() => None_vt()
in
  sspull_unfold{b, source}(xs, step, sspull_close)
end

// The items that pass a test.
fn sspull_filter {a: t@ype} (xs: chneg(sspull(a)), keep: a -<cloref1> bool): chneg(sspull(a)) = let
  vtypedef source = chneg(sspull(a))
  fun step (xs: source): Option_vt(@(a, source)) =
    case+ sspull_uncons(xs) of
    | ~Some_vt(@(x, xs)) => if keep(x) then Some_vt(@(x, xs)) else step(xs)
    | ~None_vt() => None_vt()
in
  sspull_unfold{a, source}(xs, step, sspull_close)
end

// The first n items at most; the source is asked for no more.
fn sspull_take {a: vt@ype} (xs: chneg(sspull(a)), n: int): chneg(sspull(a)) = let
  vtypedef state = @(chneg(sspull(a)), int)
  fn step (@(xs, n): state): Option_vt(@(a, state)) =
    if n <= 0 then (sspull_close(xs); None_vt())
    else case+ sspull_uncons(xs) of
    | ~Some_vt(@(x, xs)) => Some_vt(@(x, @(xs, n - 1)))
    | ~None_vt() => None_vt()
in
  sspull_unfold{a, state}(@(xs, n), step, lam (@(xs, _)) => sspull_close(xs))
end

// Pairs of items, until either stream ends.
fn sspull_zip {a: t@ype} {b: vt@ype}
  (xs: chneg(sspull(a)), ys: chneg(sspull(b))): chneg(sspull(@(a, b))) = let
  vtypedef state = @(chneg(sspull(a)), chneg(sspull(b)))
  fn step (@(xs, ys): state): Option_vt(@(@(a, b), state)) =
    case+ sspull_uncons(xs) of
    | ~None_vt() => (sspull_close(ys); None_vt())
    | ~Some_vt(@(x, xs)) =>
      case+ sspull_uncons(ys) of
      | ~None_vt() => (sspull_close(xs); None_vt())
      | ~Some_vt(@(y, ys)) => Some_vt(@(@(x, y), @(xs, ys)))
  fn stop (@(xs, ys): state): void = (sspull_close(xs); sspull_close(ys))
in
  sspull_unfold{@(a, b), state}(@(xs, ys), step, stop)
end

// A pushed stream, handed out on request; it is drained if the client stops.
fn sspull_of_sspush {a: t@ype} (xs: chneg(sspush(a))): chneg(sspull(a)) =
  sspull_unfold{a, chneg(sspush(a))}(xs, sspush_uncons, sspush_drain)

// A pulled stream, read ahead of the client by a new thread.
fn sspush_of_sspull {a: vt@ype} (xs: chneg(sspull(a))): chneg(sspush(a)) =
  channeg_create(llam (out) => sspush_finish(
    sspull_fold{a, chpos(sspush(a))}(xs, out, lam (out, x) => (sspush_put(out, x); out))))
