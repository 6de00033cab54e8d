// Serves until SIGTERM or Ctrl-C. Start as many as you like:
//
//   datsc run --cluster valkey://localhost worker.dats NAME

staload "./primes.sats"

fun is_prime (n: int, divisor: int): bool =
  if divisor * divisor > n then n > 1 else n % divisor != 0 && is_prime(n, divisor + 1)

fun count (from: int, to: int, found: int): int =
  if from >= to then found else count(from + 1, to, if is_prime(from, 2) then found + 1 else found)

fn serve (ch: chpos(primes), name: string): void = let
  val from = channel_recv(ch)
  val to = channel_recv(ch)
in
  channel_send(ch, name);
  channel_send(ch, count(from, to, 0));
  channel_close(ch)
end

implement main0 (argc, argv) = let
  val name = (if argc > 1 then argv[1] else "a worker"): string
in
  service_publish("primes", service_create{primes}(lam (ch) => serve(ch, name)));
  println!(name, " is ready")
end
