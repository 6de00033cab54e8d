typedef greet = rcv(string) :: snd(int) :: nil

fun hello (ch: chneg(greet)): void = channel_send(ch, "Ada")

// command: check
// exit: 1
