fun show (n: int): string = "n = " + n

// command: check
// exit: 1
