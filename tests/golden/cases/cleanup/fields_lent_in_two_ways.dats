// One field is borrowed while the record is rebuilt, to pass another by reference.
exception Stop of ()
typedef one = rcv(int) :: nil
vtypedef job = chneg(one)

fn start (): job = channeg_create{one}(llam (c) =>
  try let val n = channel_recv(c) in println!("got ", n); channel_close(c) end
  with ~SessionFailed(_) => println!("cancelled"))
fn finish (ch: job): void = (channel_send(ch, 1); channel_close(ch))
fn finish_second (first: !job, second: &job >> job?): void = (finish(second); $raise Stop())

implement main0 () = try let
  var jobs = (start(), start())
in
  finish_second(jobs.1, jobs.0); finish(jobs.1)
end with ~Stop() => ()
