fun both (a: bool, b: bool): bool = a and b

// command: check
// exit: 1
