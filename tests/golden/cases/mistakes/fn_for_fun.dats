fn fact (n: int): int = if n > 0 then n * fact(n - 1) else 1

// command: check
// exit: 1
