fun talk (ch: chneg(snd(int) :: nil)): void = (println!(channeg_recv(ch)); channeg_close(ch))

// command: check
// exit: 1
