// Arrays and `var`: the sum of the primes below N, by the sieve of Eratosthenes.

fn sum_of_primes {n: nat} (n: int(n)): int = let
  val crossed = arrayref_make_elt<bool>(i2sz(n), false)
  fun cross {i: nat} {p: pos} (i: int(i), p: int(p)): void =
    if i < n then (crossed[i] := true; cross(i + p, p))
  var sum: int = 0
  var p: intGte(2) = 2
in
  while (p < n) (if ~crossed[p] then (sum := sum + p; cross(p + p, p)); p := p + 1);
  sum
end

fn run (n: int): void = let val n = g1ofg0(n) in if n >= 0 then println!(sum_of_primes(n)) end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
