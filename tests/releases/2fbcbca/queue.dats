// A queue whose size is part of its protocol. A client cannot take from an empty queue, nor
// close one that still holds items: the compiler proves both, and nothing is tested at run time.

// A queue of n items of type a. The client chooses each step.
abstype ssque(a: vt@ype, n: int)

datatype chanpos_ssque(a: vt@ype, int, type) =
  | {n: nat} chanpos_ssque_put(a, n, rcv(a) :: ssque(a, n + 1)) of ()
  | {n: pos} chanpos_ssque_take(a, n, snd(a) :: ssque(a, n - 1)) of ()
  | chanpos_ssque_done(a, 0, nil) of ()

// The compiler proves that these agree with the labels above, and supplies their bodies.
extern fun chanpos_ssque {a: vt@ype} {n: nat}
  (!chpos(ssque(a, n)) >> chpos(ss)): #[ss: type] chanpos_ssque(a, n, ss)
extern fun channeg_ssque_put {a: vt@ype} {n: nat}
  (!chneg(ssque(a, n)) >> chneg(rcv(a) :: ssque(a, n + 1))): void
extern fun channeg_ssque_take {a: vt@ype} {n: pos}
  (!chneg(ssque(a, n)) >> chneg(snd(a) :: ssque(a, n - 1))): void
extern fun channeg_ssque_done {a: vt@ype}
  (!chneg(ssque(a, 0)) >> chneg(nil)): void

// The client's side.

fun put {a: vt@ype} {n: nat} (q: !chneg(ssque(a, n)) >> chneg(ssque(a, n + 1)), x: a): void =
  (channeg_ssque_put(q); channel_send(q, x))

fun take {a: vt@ype} {n: pos} (q: !chneg(ssque(a, n)) >> chneg(ssque(a, n - 1))): a =
  (channeg_ssque_take(q); channel_recv(q))

fun close {a: vt@ype} (q: chneg(ssque(a, 0))): void =
  (channeg_ssque_done(q); channel_close(q))

// The server's side: a thread for each item, in front of the queue of the later items.

fun holding {a: vt@ype} {n: nat}
  (ch: chpos(ssque(a, n + 1)), first: a, rest: chneg(ssque(a, n))): void =
  // There is no clause for `done`: n + 1 cannot be 0.
  case+ chanpos_ssque(ch) of
  | chanpos_ssque_put() => (put(rest, channel_recv(ch)); holding{a}{n + 1}(ch, first, rest))
  // The link joins the client to the rest of the queue, and this thread ends.
  | chanpos_ssque_take() => (channel_send(ch, first); chanposneg_link(ch, rest))

fun new_queue {a: vt@ype} (): chneg(ssque(a, 0)) = channeg_create(llam (ch) => empty{a}(ch))

and empty {a: vt@ype} (ch: chpos(ssque(a, 0))): void =
  case+ chanpos_ssque(ch) of
  | chanpos_ssque_done() => channel_close(ch)
  | chanpos_ssque_put() => let
      val first = channel_recv(ch)
    in
      holding{a}{0}(ch, first, new_queue{a}())
    end

// The argument n is the queue's size, so testing it tells the compiler which steps are allowed.
fun drain {n: nat} (q: chneg(ssque(string, n)), n: int(n)): void =
  if n = 0 then close(q) else (println!("then ", take(q)); drain(q, n - 1))

implement main0 () = let
  val q = new_queue{string}()
in
  put{string}(q, "wash");
  put{string}(q, "rinse");
  println!("first ", take(q));
  put{string}(q, "dry");
  put{string}(q, "fold");
  drain(q, 3)
end
