fun mean {n:nat} (total: Nat, n: int(n)): int = total / n

// command: check
// exit: 1
