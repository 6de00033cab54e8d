// Consuming a proof says nothing about the end that was taken from beside it earlier.
exception Stop of ()
typedef one = rcv(int) :: nil
vtypedef job = chneg(one)

fn start (): job = channeg_create{one}(llam (c) =>
  try let val n = channel_recv(c) in println!("got ", n); channel_close(c) end
  with ~SessionFailed(_) => println!("cancelled"))
fn finish (ch: job): void = (channel_send(ch, 1); channel_close(ch))
fn stop_if (fails: bool): void = if fails then $raise Stop()

implement main0 () = try let
  val pair = (unit_v() | start())
  val ch = pair.1
  val () = stop_if(false)
  prval unit_v() = pair.0
in
  stop_if(true); finish(ch)
end with ~Stop() => ()
