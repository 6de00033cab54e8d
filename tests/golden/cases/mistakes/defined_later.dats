fun even (n: int): bool = n = 0 || odd(n - 1)
fun odd (n: int): bool = n > 0 && even(n - 1)

// command: check
// exit: 1
