// Integer loops: the steps of all the Collatz runs that start below N.

fun length (x: int, steps: int): int =
  if x <= 1 then steps else length((if x % 2 = 0 then x / 2 else 3 * x + 1): int, steps + 1)

fun total (start: int, n: int, steps: int): int =
  if start < n then total(start + 1, n, steps + length(start, 0)) else steps

fn run (n: int): void = println!(total(1, n, 0))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
