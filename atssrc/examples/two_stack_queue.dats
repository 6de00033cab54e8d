// A queue served by two stacks, each a session of its own. The sizes of the stacks add up to the
// size of the queue, so the compiler proves that an empty stack is never popped.

datasession stack(a: vt@ype, int) by chneg =
  | {n: nat} stack_push(a, n) of rcv(a) :: stack(a, n + 1)
  | {n: pos} stack_pop(a, n) of snd(a) :: stack(a, n - 1)
  | {n: nat} stack_size(a, n) of snd(int(n)) :: stack(a, n)
  | stack_done(a, 0) of nil

datasession fifo(a: vt@ype, int) by chneg =
  | {n: nat} fifo_put(a, n) of rcv(a) :: fifo(a, n + 1)
  | {n: pos} fifo_take(a, n) of snd(a) :: fifo(a, n - 1)
  | fifo_done(a, 0) of nil

vtypedef Stack(a: vt@ype, n: int) = chneg(stack(a, n))
vtypedef Queue(a: vt@ype, n: int) = chneg(fifo(a, n))

// Stacks.

fun serve_stack {a: vt@ype} {n: nat} (ch: chpos(stack(a, n)), xs: list_vt(a, n), n: int(n)): void =
  case+ chanpos_stack(ch) of
  | chanpos_stack_push() => let
      val x = channel_recv(ch)
    in
      serve_stack(ch, list_vt_cons(x, xs), n + 1)
    end
  | chanpos_stack_pop() => let
      val+ ~list_vt_cons(x, rest) = xs
    in
      channel_send(ch, x); serve_stack(ch, rest, n - 1)
    end
  | chanpos_stack_size() => (channel_send(ch, n); serve_stack(ch, xs, n))
  | chanpos_stack_done() => let val+ ~list_vt_nil() = xs in channel_close(ch) end

fn new_stack {a: vt@ype} (): Stack(a, 0) =
  channeg_create(llam (ch) => serve_stack{a}(ch, list_vt_nil(), 0))

fn push {a: vt@ype} {n: nat} (s: !Stack(a, n) >> Stack(a, n + 1), x: a): void =
  (channeg_stack_push(s); channel_send(s, x))

fn pop {a: vt@ype} {n: pos} (s: !Stack(a, n) >> Stack(a, n - 1)): a =
  (channeg_stack_pop(s); channel_recv(s))

fn size {a: vt@ype} {n: nat} (s: !Stack(a, n)): int(n) = (channeg_stack_size(s); channel_recv(s))

fn discard {a: vt@ype} (s: Stack(a, 0)): void = (channeg_stack_done(s); channel_close(s))

// Moves every item, which reverses their order.
fun pour {a: vt@ype} {m, n: nat}
  (from: !Stack(a, m) >> Stack(a, 0), to: !Stack(a, n) >> Stack(a, m + n)): void =
  if size(from) > 0 then (push(to, pop(from)); pour(from, to))

// The queue. Items come in at the back and leave from the front.

fun serve_queue {a: vt@ype} {m, n: nat}
  (ch: chpos(fifo(a, m + n)), back: Stack(a, m), front: Stack(a, n)): void =
  case+ chanpos_fifo(ch) of
  | chanpos_fifo_put() => (push(back, channel_recv(ch)); serve_queue(ch, back, front))
  | chanpos_fifo_take() =>
    if size(front) > 0 then (channel_send(ch, pop(front)); serve_queue(ch, back, front))
    else (pour(back, front); channel_send(ch, pop(front)); serve_queue(ch, back, front))
  | chanpos_fifo_done() => (discard(back); discard(front); channel_close(ch))

fn new_queue {a: vt@ype} (): Queue(a, 0) =
  channeg_create(llam (ch) => serve_queue{a}(ch, new_stack{a}(), new_stack{a}()))

fn put {a: vt@ype} {n: nat} (q: !Queue(a, n) >> Queue(a, n + 1), x: a): void =
  (channeg_fifo_put(q); channel_send(q, x))

fn take {a: vt@ype} {n: pos} (q: !Queue(a, n) >> Queue(a, n - 1)): a =
  (channeg_fifo_take(q); channel_recv(q))

implement main0 () = let
  val q = new_queue{string}()
in
  put(q, "one"); put(q, "two"); put(q, "three");
  println!(take(q));
  put(q, "four");
  println!(take(q)); println!(take(q));
  put(q, "five");
  println!(take(q)); println!(take(q));
  channeg_fifo_done(q); channel_close(q)
end
