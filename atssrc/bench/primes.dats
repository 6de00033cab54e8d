// A growing pipeline: the Nth prime, pulled through a filter thread for each smaller one.

#include "numbers.hats"

fun next_coprime (source: !chneg(numbers()), prime: int): int =
  let val n = next(source) in if n % prime != 0 then n else next_coprime(source, prime) end

fun filter (out: chpos(numbers()), source: chneg(numbers()), prime: int): void =
  case+ chanpos_numbers(out) of
  | chanpos_numbers_more() =>
    (channel_send(out, next_coprime(source, prime)); filter(out, source, prime))
  | chanpos_numbers_enough() => (stop(source); channel_close(out))

fun sieve (source: chneg(numbers()), n: int): int = let
  val prime = next(source)
in
  if n > 1 then sieve(channeg_create{numbers()}(llam (out) => filter(out, source, prime)), n - 1)
  else (stop(source); prime)
end

fn run (n: int): void = println!(sieve(from(2), n))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
