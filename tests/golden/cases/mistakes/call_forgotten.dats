fun one (): int = 1

fun two (): int = one

// command: check
// exit: 1
