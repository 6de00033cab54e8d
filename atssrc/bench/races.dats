// The cost of a job and its race_next, in nanoseconds, while WAITING other jobs sleep.

extern fun cpu_seconds (): double = "py#time.process_time"

fun fill {n: nat} (r: race(int, n), left: int): [m: nat] race(int, m) =
  if left <= 0 then r else (race_add(r, llam () => (thread_sleep(3600.0); 0)); fill(r, left - 1))

fun cycle {n: nat} (r: !race(int, n), left: int): void =
  if left > 0 then (race_add(r, llam () => left); ignoret(race_next(r)); cycle(r, left - 1))

fn run (waiting: int, rounds: int): void = let
  val r = fill(race_make{int}(), waiting)
  val () = (cycle(r, 1); thread_sleep(0.0))
  val start = cpu_seconds()
in
  cycle(r, rounds);
  println!(1e9 * (cpu_seconds() - start) / rounds);
  race_cancel(r)
end

implement main0 (argc, argv) =
  if argc >= 3 then run(g0string2int(argv[1]), g0string2int(argv[2]))
