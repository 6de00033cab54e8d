// Forwarding: N threads each link to the one before, and N numbers then cross the chain.

#include "numbers.hats"

fun forwarded (source: chneg(numbers()), links: int): chneg(numbers()) =
  if links <= 0 then source
  else forwarded(channeg_create{numbers()}(llam (out) => chanposneg_link(out, source)), links - 1)

fun add_up (source: chneg(numbers()), n: int, total: int): int =
  if n <= 0 then (stop(source); total)
  else let val x = next(source) in add_up(source, n - 1, total + x) end

fn run (n: int): void = println!(add_up(forwarded(from(0), n), n, 0))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
