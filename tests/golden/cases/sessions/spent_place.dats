// A var whose session has ended takes a new end.
typedef one = rcv(int) :: nil

fn printer (name: string): chneg(one) = channeg_create{one}(llam (c) =>
  let val n = channel_recv(c) in println!(name, n); channel_close(c) end)

implement main0 () = let
  var ch = printer("a ")
in
  channel_send(ch, 1); channel_close(ch);
  ch := channeg_create{one}(llam (c) => (ignoret(channel_recv(c)); channel_close(c)));
  channel_send(ch, 2); channel_close(ch)
end
