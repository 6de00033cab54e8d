// Lists that are sessions, with their length in their type: append, reverse and split.

// The server sends exactly n items.
datasession items(a: vt@ype, int) by chpos =
  | items_nil(a, 0) of nil
  | {n: nat} items_cons(a, n + 1) of snd(a) :: items(a, n)

vtypedef Items(a: vt@ype, n: int) = chneg(items(a, n))

fn empty {a: vt@ype} (): Items(a, 0) =
  channeg_create(llam (out) => (chanpos_items_nil(out); channel_close(out)))

fn prepend {a: vt@ype} {n: nat} (x: a, xs: Items(a, n)): Items(a, n + 1) =
  channeg_create(llam (out) =>
    (chanpos_items_cons(out); channel_send(out, x); chanposneg_link(out, xs)))

// Passes on the items of xs, then links the client to ys.
fn append {a: vt@ype} {m, n: nat} (xs: Items(a, m), ys: Items(a, n)): Items(a, m + n) = let
  fun serve {m: nat} (out: chpos(items(a, m + n)), xs: Items(a, m), ys: Items(a, n)): void =
    case+ channeg_items(xs) of
    | channeg_items_nil() => (channel_close(xs); chanposneg_link(out, ys))
    | channeg_items_cons() =>
      (chanpos_items_cons(out); channel_send(out, channel_recv(xs)); serve(out, xs, ys))
in
  channeg_create(llam (out) => serve(out, xs, ys))
end

fn reverse {a: vt@ype} {n: nat} (xs: Items(a, n)): Items(a, n) = let
  fun onto {m, k: nat} (xs: Items(a, m), done: Items(a, k)): Items(a, m + k) =
    case+ channeg_items(xs) of
    | channeg_items_nil() => (channel_close(xs); done)
    | channeg_items_cons() => let val x = channel_recv(xs) in onto(xs, prepend(x, done)) end
in
  onto(xs, empty{a}())
end

// Takes the first k items off xs. As k <= n, the list cannot end first.
fun split {a: vt@ype} {n, k: nat | k <= n}
  (xs: !Items(a, n) >> Items(a, n - k), k: int(k)): Items(a, k) =
  if k = 0 then empty{a}()
  else case+ channeg_items(xs) of
  | channeg_items_cons() => let val x = channel_recv(xs) in prepend(x, split(xs, k - 1)) end

// The n numbers from `first` on.
fun range {n: nat} (first: int, n: int(n)): Items(int, n) =
  if n = 0 then empty{int}() else prepend{int}(first, range(first + 1, n - 1))

// The caller states the length, and the compiler holds it to that.
fn show {n: nat} (title: string, n: int(n), xs: Items(int, n)): void = let
  fun loop {n: nat} (xs: Items(int, n)): void =
    case+ channeg_items(xs) of
    | channeg_items_nil() => (channel_close(xs); print_newline())
    | channeg_items_cons() => (print!(" ", channel_recv(xs)); loop(xs))
in
  print!(title, ", ", n, " items:"); loop(xs)
end

implement main0 () = let
  val () = show("append", 5, append(range(1, 3), range(10, 2)))
  val () = show("reverse", 4, reverse(range(1, 4)))
  val back = range(1, 7)
  val front = split(back, 3)
in
  show("front", 3, front);
  show("back", 4, back)
end
