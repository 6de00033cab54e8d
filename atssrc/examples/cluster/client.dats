// Counts the primes below 200,000 with the help of all running workers:
//
//   datsc run --cluster valkey://localhost client.dats

staload "./primes.sats"

#define STEP 25000

// Every range is sent before the first answer is read, so the workers compute side by side.
fun count_below (workers: service(primes), to: int): int =
  if to <= 0 then 0
  else let
    val ch = service_request(workers)
    val () = (channel_send(ch, to - STEP); channel_send(ch, to))
    val below = count_below(workers, to - STEP)
    val name = channel_recv(ch)
    val found = channel_recv(ch)
  in
    channel_close(ch);
    println!(name, " found ", found, " from ", to - STEP, " to ", to);
    below + found
  end

implement main0 () = let
  val total = count_below(service_lookup{primes}("primes"), 200000)
in
  println!(total, " primes in all")
end
