fun count {n:nat} (n: int(n)): void = if n > 0 then count(n - 1)

fun start (n: int): void = count(n)

// command: check
// exit: 1
