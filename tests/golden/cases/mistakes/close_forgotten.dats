typedef greet = rcv(string) :: snd(int) :: nil

fun server (ch: chpos(greet)): void = let
  val name = chanpos_recv(ch)
in
  chanpos_send(ch, 1); chanpos_close(ch)
end

fun connect (): chneg(greet) = channeg_create{greet}(llam (ch) => server(ch))

implement main0 () = let
  val ch = connect()
in
  channel_send(ch, "Ada"); println!(channel_recv(ch))
end

// command: check
// exit: 1
