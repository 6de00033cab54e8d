val primes = [2, 3, 5]

// command: check
// exit: 1
