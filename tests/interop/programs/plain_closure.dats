fn adder (n: int): int -<cloref1> int = lam (x) => x + n
