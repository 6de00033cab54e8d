val below = -1

// command: check
// exit: 1
