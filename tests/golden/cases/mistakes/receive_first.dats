typedef greet = rcv(string) :: snd(int) :: nil

fun talk (ch: chneg(greet)): void = (println!(channeg_send(ch)); channeg_close(ch))

// command: check
// exit: 1
