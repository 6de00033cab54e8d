fun talk (ch: chneg(nil)): void = chaneg_close(ch)

// command: check
// exit: 1
