// A field can be lent to be filled before its record has any value.
typedef one = rcv(int) :: nil

fn start (ch: &chneg(one)? >> chneg(one)): void = ch := channeg_create{one}(llam (c) =>
  let val n = channel_recv(c) in println!(n); channel_close(c) end)
fn fill (n: &int? >> int): void = n := 21

implement main0 () = let
  var job: (chneg(one), (int, int))
in
  fill(job.1.0); start(job.0); fill(job.1.1);
  channel_send(job.0, job.1.0 + job.1.1); channel_close(job.0)
end
