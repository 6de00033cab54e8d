fun twice (n: int(n)): int = n + n

// command: check
// exit: 1
