# the answer
val answer = 42

// command: check
// exit: 1
