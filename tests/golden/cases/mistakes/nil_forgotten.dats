typedef greet = rcv(string) :: snd(int)

fun talk (ch: chneg(greet)): void =
  (channel_send(ch, "Ada"); println!(channel_recv(ch)); channel_close(ch))

// command: check
// exit: 1
