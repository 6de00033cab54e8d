// A job queue: `datsc run job_queue.dats PORT WORKERS SECONDS`. Each line from a client is a number,
// and its job counts the primes below that. Jobs run in WORKERS processes, one in each, and the others
// wait in order. An attempt that fails, or takes more than SECONDS, is made again, up to three times
// in all. A job never waits, so the pool stops a late one by replacing its process.

#include "lines.hats"

#define ATTEMPTS 3

typedef counting = rcv(int) :: snd(int) :: nil

fun is_prime (n: int, d: int): bool = d * d > n || (n mod d != 0 && is_prime(n, d + 1))
fun count (n: int, found: int): int =
  if n < 2 then found else count(n - 1, if is_prime(n, 2) then found + 1 else found)

fn worker (ch: chpos(counting)): void = let val n = channel_recv(ch) in
  assertloc(n >= 0); channel_send_close(ch, count(n - 1, 0))
end

fun attempt (workers: service(counting), n: int, seconds: double, left: int): string = let
  fn again (why: string): string = if left > 1 then attempt(workers, n, seconds, left - 1) else why
  fn ask (): int = let val ch = service_request(workers) in
    channel_send(ch, n); channel_recv_close(ch)
  end
in
  try case+ race_timeout{int}(seconds, llam () => ask()) of
    | ~Some_vt(found) => tostring_int(found)
    | ~None_vt() => again("timed out")
  with ~SessionFailed(why) => again("failed: " + why)
end

vtypedef job = @(int, tcp_stream)
datavtype event =
  | Came of (tcp_listener, tcp_stream)
  | Asked of job
  | Finished of (string, tcp_stream)
  | Gone of ()

fn arrival (door: tcp_listener): event = let val s = tcp_accept(door) in Came(door, s) end

// Gives a client its answer, if there is one, and waits for its next question.
fn question (answer: Option(string), s: tcp_stream): event =
  try (
    (case+ answer of Some(line) => say(s, line) | None() => ());
    case+ tcp_receive_line(s, 100) of
    | Some(line) => Asked(@(g0string2int(line), s))
    | None() => (tcp_close(s); Gone())
  ) with ~PythonError(_, _) => Gone()

fn serve (door: tcp_listener, size: intGte(1), seconds: double): void = let
  val workers = service_pool(size, worker)
  fun loop {n: nat} (r: race(event, n), waiting: List0_vt(job), free: int): void =
    case+ waiting of
    | ~list_vt_cons(@(n, s), rest) when free > 0 => (
        race_add(r, llam () => Finished(attempt(workers, n, seconds, ATTEMPTS), s));
        loop(r, rest, free - 1))
    | _ => let val () = assertloc(race_size(r) > 0) in // the job at the door
      case+ race_next(r) of
      | ~Came(door, s) => (
          race_add(r, llam () => arrival(door));
          race_add(r, llam () => question(None(), s));
          loop(r, waiting, free))
      | ~Asked(job) => loop(r, list_vt_extend<job>(waiting, job), free)
      | ~Finished(answer, s) =>
        (race_add(r, llam () => question(Some(answer), s)); loop(r, waiting, free + 1))
      | ~Gone() => loop(r, waiting, free)
    end
  val r = race_make{event}()
in
  race_add(r, llam () => arrival(door)); loop(r, list_vt_nil(), size)
end

implement main0 (argc, argv) = let
  val () = assertloc(argc = 4)
  val size = g1string2int<intknd>(argv[2])
in
  assertloc(size >= 1); serve(listen_on(argv[1]), size, g0string2float(argv[3]))
end
