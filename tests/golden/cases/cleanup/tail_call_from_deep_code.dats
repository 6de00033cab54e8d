// Deep code that has moved out owns its ends also when it is merged with its caller.
exception Stop of ()
typedef one = rcv(int) :: nil
vtypedef job = chneg(one)

fn start (): job = channeg_create{one}(llam (c) =>
  try let val n = channel_recv(c) in println!("got ", n); channel_close(c) end
  with ~SessionFailed(_) => println!("cancelled"))
fn finish (ch: job): void = (channel_send(ch, 1); channel_close(ch))
fn stop_if (fails: bool): void = if fails then $raise Stop()

macdef again (body) = try $raise Stop() with ~Stop() => ,(body)
macdef five (body) = again(again(again(again(again(,(body))))))

fun work (ch: job, n: int): void =
  five(five((stop_if(n = 0); if n < 0 then finish(ch) else work(ch, n - 1))))

implement main0 () = try work(start(), 1) with ~Stop() => ()
