typedef greet = rcv(string) :: snd(int) :: nil

fun talk (ch: chneg(greet)): void = (channeg_send(ch, "Ada"); channeg_close(ch))

// command: check
// exit: 1
