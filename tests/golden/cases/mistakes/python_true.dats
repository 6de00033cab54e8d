val ready = True

// command: check
// exit: 1
