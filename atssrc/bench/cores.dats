// Sixteen jobs that only compute, on a pool. The arguments are each job's size and the workers.

typedef job = rcv(int) :: snd(int) :: nil

fun fib (n: int): int = if n < 2 then n else fib(n - 1) + fib(n - 2)

fun serve (ch: chpos(job)): void = channel_send_close(ch, fib(channel_recv(ch)))

implement main0 (argc, argv) = let
  val () = assertloc(argc = 3)
  val workers = g1ofg0(g0string2int(argv[2]))
  val () = assertloc(workers >= 1)
  val pool = service_pool(workers, serve)
  val jobs = list_vt2t(list_make_elt<int>(16, g0string2int(argv[1])))
  val results = race_map{int, int}(jobs, 16, lam (n) =>
    let val ch = service_request(pool) in channel_send(ch, n); channel_recv_close(ch) end)
in
  println!(results)
end
