typedef greet = rcv(string) :: snd(int) :: nil

fun server (ch: chpos(greet)): void = let
  val name = chanpos_recv(ch)
in
  chanpos_send(ch, 1); chanpos_close(ch)
end

fun connect (): chneg(greet) = channeg_create{greet}(llam (ch) => server(ch))

fun relay (other: chneg(nil)): chneg(greet) =
  channeg_create{greet}(lam (ch) => (channel_close(other); server(ch)))

// command: check
// exit: 1
