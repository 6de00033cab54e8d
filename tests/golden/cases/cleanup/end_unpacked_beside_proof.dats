// An end that is taken from beside a proof belongs to its new name.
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
  val (pf | ch) = pair
  prval unit_v() = pf
in
  stop_if(true); finish(ch)
end with ~Stop() => ()
