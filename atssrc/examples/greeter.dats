// The protocol, as the server sees it: receive the hour, send a greeting, end.
typedef greeter = rcv(int) :: snd(string) :: nil

fun server (ch: chpos(greeter)): void = let
  val hour = channel_recv(ch)
in
  channel_send(ch, if hour < 12 then "Good morning" else "Good day");
  channel_close(ch)
end

implement main0 () = let
  val ch = channeg_create{greeter}(llam (ch) => server(ch))
in
  channel_send(ch, 9);
  println!(channel_recv(ch), ", world!");
  channel_close(ch)
end
