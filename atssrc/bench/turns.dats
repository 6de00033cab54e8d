// The cost of a turn, in nanoseconds, while CLIENTS queue for theirs. The first half of the turns,
// in which the clients start, is not timed.

extern fun cpu_seconds (): double = "py#time.process_time"

typedef counter (k: type) = snd(int) :: rcv(int) :: k

fun client (ch: chneg(ssshared(counter)), turns: int): void =
  if turns <= 0 then ssshared_leave(ch)
  else (ssshared_take(ch); channel_send(ch, channel_recv(ch) + 1); client(ch, turns - 1))

fun crowd (ch: chneg(ssshared(counter)), clients: int, turns: int): void =
  if clients <= 0 then ssshared_leave(ch)
  else (ssshared_fork(ch, llam (ch) => client(ch, turns)); crowd(ch, clients - 1, turns))

fn run (clients: int, turns: int): void = let
  val start = ref<double>(0.0)
  fn turn {k: type} (ch: !chpos(counter(k)) >> chpos(k), count: int):<cloref1> int = (
    if count = turns / 2 then !start := cpu_seconds();
    channel_send(ch, count); channel_recv(ch))
  val ch = chanpos_create{ssshared(counter)}(llam (ch) => crowd(ch, clients, turns / clients))
  val count = ssshared_serve{counter}{int}(ch, 0, turn)
in
  println!(1e9 * (cpu_seconds() - !start) / (count - turns / 2))
end

implement main0 (argc, argv) =
  if argc >= 3 then run(g0string2int(argv[1]), g0string2int(argv[2]))
