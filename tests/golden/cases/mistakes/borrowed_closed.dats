fun finish (ch: !chneg(nil)): void = channel_close(ch)

// command: check
// exit: 1
