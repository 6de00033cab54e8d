typedef greet = rcv(string) :: snd(int) :: nil

fun talk (ch: chneg(greet)): void =
  (channel_send(ch, 42); println!(channel_recv(ch)); channel_close(ch))

// command: check
// exit: 1
