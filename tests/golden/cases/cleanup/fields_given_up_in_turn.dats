// Generic code empties a borrowed record one field at a time, and fails in between.
exception Stop of ()
typedef one = rcv(int) :: nil
vtypedef job = chneg(one)

fn start (): job = channeg_create{one}(llam (c) =>
  try let val n = channel_recv(c) in println!("got ", n); channel_close(c) end
  with ~SessionFailed(_) => println!("cancelled"))

fun give {a: vt@ype} (x: &a >> a?, to: a -<cloref1> void): void = to(x)
fun give_both {a: vt@ype} (x: &(a, a) >> (a?, a?), to: a -<cloref1> void): void =
  (give{a}(x.0, to); give{a}(x.1, to))

implement main0 () = try let
  var jobs = (start(), start())
in
  give_both{job}(jobs, lam (ch) => (channel_send(ch, 1); channel_close(ch); $raise Stop()))
end with ~Stop() => ()
