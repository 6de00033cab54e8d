// Code that is too deep for one Python function moves out, with the ends that it takes and leaves.
exception Stop of ()
typedef one = rcv(int) :: nil
vtypedef job = chneg(one)

fn start (): job = channeg_create{one}(llam (c) =>
  try let val n = channel_recv(c) in println!("got ", n); channel_close(c) end
  with ~SessionFailed(_) => println!("cancelled"))
fn finish (ch: job, n: int): void = (channel_send(ch, n); channel_close(ch))
fn hand_over (ch: job, n: int): void = thread_create(llam () => finish(ch, n))

macdef once (body) = let var i: int in for (i := 0; i < 1; i := i + 1) ,(body) end
macdef five (body) = once(once(once(once(once(,(body))))))
macdef deep (body) = five(five(five(five(five(,(body))))))

fn renewed (fails: bool): void = let
  var ch: job = start()
in
  deep((hand_over(ch, 1); ch := start(); if fails then $raise Stop()));
  finish(ch, 2)
end

fn in_node (fails: bool): void = let
  val node = Some_vt(start())
  val+ @Some_vt(ch) = node
in
  deep((hand_over(ch, 3); (if fails then $raise Stop()); ch := start()));
  fold@(node);
  case+ node of ~Some_vt(ch) => finish(ch, 4)
end

fn taken_on_failure (fails: bool): void = let
  val ch = start()
in
  deep(if fails then (hand_over(ch, 5); $raise Stop()));
  finish(ch, 6)
end

fn both_ways (work: bool -> void): void = (work(false); try work(true) with ~Stop() => ())

implement main0 () = (both_ways(renewed); both_ways(in_node); both_ways(taken_on_failure))
