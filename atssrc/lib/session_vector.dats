// Sized vectors: streams whose length is in their type.

// Exactly n items.
datasession ssvec (a: vt@ype, int) by chpos =
  | ssvec_nil (a, 0) of nil
  | {n: pos} ssvec_cons (a, n) of snd(a) :: ssvec(a, n - 1)

// A length of the server's choice, then exactly that many items.
datasession sssized (a: vt@ype) by chpos =
  | {n: nat} sssized_length of snd(int(n)) :: ssvec(a, n)

// Sends the next item from the server's end.
fn ssvec_put {a: vt@ype} {n: pos} (out: !chpos(ssvec(a, n)) >> chpos(ssvec(a, n - 1)), x: a): void =
  (chanpos_ssvec_cons(out); chanpos_send(out, x))

// Ends the vector from the server's end, once every item is sent.
fn ssvec_finish {a: vt@ype} (out: chpos(ssvec(a, 0))): void =
  (chanpos_ssvec_nil(out); chanpos_close(out))

// Receives the next item.
fn ssvec_next {a: vt@ype} {n: pos} (xs: !chneg(ssvec(a, n)) >> chneg(ssvec(a, n - 1))): a =
  case+ channeg_ssvec(xs) of channeg_ssvec_cons() => channeg_send(xs)

// Closes a vector that has no item left.
fn ssvec_close {a: vt@ype} (xs: chneg(ssvec(a, 0))): void =
  case+ channeg_ssvec(xs) of channeg_ssvec_nil() => channeg_close(xs)

// The items of a list.
fn ssvec_of_list {a: t@ype} {n: int} (xs: list(a, n)): chneg(ssvec(a, n)) =
  ssvec_of_list_vt{a}(list_copy<a>(xs))
fn ssvec_of_list_vt {a: vt@ype} {n: int} (xs: list_vt(a, n)): chneg(ssvec(a, n)) = let
  fun serve {n: int} (out: chpos(ssvec(a, n)), xs: list_vt(a, n)): void =
    case+ xs of
    | ~list_vt_nil() => ssvec_finish(out)
    | ~list_vt_cons(x, rest) => (ssvec_put(out, x); serve(out, rest))
in
  channeg_create(llam (out) => serve(out, xs))
end

// A list of all the items.
fn ssvec_to_list {a: t@ype} {n: int} (xs: chneg(ssvec(a, n))): list(a, n) =
  list_vt2t(ssvec_to_list_vt(xs))
fn ssvec_to_list_vt {a: vt@ype} {n: int} (xs: chneg(ssvec(a, n))): list_vt(a, n) = let
  fun loop {n: int} {k: nat} (xs: chneg(ssvec(a, n)), done: list_vt(a, k)): list_vt(a, n + k) =
    case+ channeg_ssvec(xs) of
    | channeg_ssvec_cons() => let val x = channeg_send(xs) in loop(xs, list_vt_cons(x, done)) end
    | channeg_ssvec_nil() => (channeg_close(xs); list_vt_reverse<a>(done))
in
  loop(xs, list_vt_nil())
end

// Combines all the items, first to last.
fun ssvec_fold {a, s: vt@ype} {n: int}
  (xs: chneg(ssvec(a, n)), state: s, f: (s, a) -<cloref1> s): s =
  case+ channeg_ssvec(xs) of
  | channeg_ssvec_cons() => let val x = channeg_send(xs) in ssvec_fold(xs, f(state, x), f) end
  | channeg_ssvec_nil() => (channeg_close(xs); state)

// The results of a function on each item, computed in a new thread.
fn ssvec_map {a, b: vt@ype} {n: int}
  (xs: chneg(ssvec(a, n)), f: a -<cloref1> b): chneg(ssvec(b, n)) = let
  fun serve {n: int} (out: chpos(ssvec(b, n)), xs: chneg(ssvec(a, n))): void =
    case+ channeg_ssvec(xs) of
    | channeg_ssvec_cons() => (ssvec_put(out, f(channeg_send(xs))); serve(out, xs))
    | channeg_ssvec_nil() => (channeg_close(xs); ssvec_finish(out))
in
  channeg_create(llam (out) => serve(out, xs))
end

// Pairs of items from two vectors of the same length.
fn ssvec_zip {a, b: vt@ype} {n: int}
  (xs: chneg(ssvec(a, n)), ys: chneg(ssvec(b, n))): chneg(ssvec(@(a, b), n)) = let
  fun serve {n: int}
    (out: chpos(ssvec(@(a, b), n)), xs: chneg(ssvec(a, n)), ys: chneg(ssvec(b, n))): void =
    case+ channeg_ssvec(xs) of
    | channeg_ssvec_cons() =>
      (ssvec_put(out, @(channeg_send(xs), ssvec_next(ys))); serve(out, xs, ys))
    | channeg_ssvec_nil() => (channeg_close(xs); ssvec_close(ys); ssvec_finish(out))
in
  channeg_create(llam (out) => serve(out, xs, ys))
end

// The items of one vector, then those of another.
fn ssvec_append {a: vt@ype} {m: int} {n: nat}
  (xs: chneg(ssvec(a, m)), ys: chneg(ssvec(a, n))): chneg(ssvec(a, m + n)) = let
  fun serve {m: int}
    (out: chpos(ssvec(a, m + n)), xs: chneg(ssvec(a, m)), ys: chneg(ssvec(a, n))): void =
    case+ channeg_ssvec(xs) of
    | channeg_ssvec_cons() => (ssvec_put(out, channeg_send(xs)); serve(out, xs, ys))
    | channeg_ssvec_nil() => (channeg_close(xs); chanposneg_link(out, ys))
in
  channeg_create(llam (out) => serve(out, xs, ys))
end

// Hides a vector's length from its type, and sends it first instead.
fn sssized_of_ssvec {a: vt@ype} {n: nat} (xs: chneg(ssvec(a, n)), n: int(n)): chneg(sssized(a)) =
  channeg_create(llam (out) =>
    (chanpos_sssized_length{a}{n}(out); chanpos_send(out, n); chanposneg_link(out, xs)))

// Receives the length, and leaves a vector of that length.
fn sssized_open {a: vt@ype} (xs: !chneg(sssized(a)) >> chneg(ssvec(a, n))): #[n: nat] int(n) =
  case+ channeg_sssized(xs) of channeg_sssized_length() => channeg_send(xs)
