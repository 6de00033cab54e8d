// A value that one branch knows to be empty may still be an end after the branches join.
exception Stop of ()
typedef one = rcv(int) :: nil
vtypedef job = chneg(one)

fn start (): job = channeg_create{one}(llam (c) =>
  try let val n = channel_recv(c) in println!("got ", n); channel_close(c) end
  with ~SessionFailed(_) => println!("cancelled"))
fn finish (ch: job): void = (channel_send(ch, 1); channel_close(ch))
fn stop_if (fails: bool): void = if fails then $raise Stop()

datatype kind(vt@ype) = Job(job) of () | Blank(int?) of ()

fun pass {a: vt@ype} (k: kind(a), x: a): a =
  ((case+ k of Job() => () | Blank() => ()); stop_if(true); x)

implement main0 () = try finish(pass(Job(), start())) with ~Stop() => ()
