// A `&` parameter may be left with a type variable that is not linear, so the callee cancels.
exception Stop of ()
typedef one = rcv(int) :: nil
vtypedef job = chneg(one)

fn start (): job = channeg_create{one}(llam (c) =>
  try let val n = channel_recv(c) in println!("got ", n); channel_close(c) end
  with ~SessionFailed(_) => println!("cancelled"))
fn finish (ch: job): void = (channel_send(ch, 1); channel_close(ch))
fn stop_if (fails: bool): void = if fails then $raise Stop()

fn take (ch: &job >> job?): void = finish(ch)

fun apply {a, b: vt@ype} (x: &a >> b, f: (&a >> b) -> void, n: int): void = (
  stop_if(n = 0);
  f(x);
  let var next = start() in apply{job, job?}(next, take, n - 1) end)

implement main0 () =
  try let var first = start() in apply{job, job?}(first, take, 1) end with ~Stop() => ()
