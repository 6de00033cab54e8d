fun sign (n: int): int = if n > 0 then 1

// command: check
// exit: 1
