// Memory: N threads are alive at once, each waiting on a channel of its own.

#include "numbers.hats"

datavtype sources = None_left of () | Source of (chneg(numbers()), sources)

// Each has answered once, so it has started and parked.
fun open_all (n: int, opened: sources): sources =
  if n <= 0 then opened
  else let val source = from(1) val _ = next(source) in open_all(n - 1, Source(source, opened)) end

fun stop_all (opened: sources, stopped: int): int =
  case+ opened of
  | ~None_left() => stopped
  | ~Source(source, rest) => (stop(source); stop_all(rest, stopped + 1))

fn run (n: int): void = println!(stop_all(open_all(n, None_left()), 0))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
