// Races, timed waits and cancellation on ends whose peers are in another process.

typedef doubler = rcv(int) :: snd(int) :: nil
typedef visit(k: type) = snd(int) :: rcv(int) :: k

fn double_it (ch: chpos(doubler)): void = let val n = channel_recv(ch) in
  if n < 0 then channel_cancel(ch) else (channel_send(ch, 2 * n); channel_close(ch))
end
fn keeper {k: type} (ch: !chpos(visit(k)) >> chpos(k), n: int): int =
  (channel_send(ch, n); channel_recv(ch))

fn worker (): void = (
  service_publish("quiet", service_create{doubler}(lam (ch) => double_it(ch)));
  service_publish("loud", service_create{doubler}(lam (ch) =>
    try double_it(ch) with ~SessionFailed(why) => println!(why)));
  service_publish("mute", service_create{snd(int) :: nil}(lam (ch) => let
      val t = timer_start(1000.0)
      val woken = channel_ready_before(ch, t)
    in println!("woken: ", woken); timer_cancel(t); channel_cancel(ch) end));
  service_publish("shared", service_create{ssshared(visit)}(lam (ch) =>
    let val total = ssshared_serve{visit}{int}(ch, 0, keeper) in println!("total: ", total) end));
  println!("ready"))

fn ask (ch: chneg(doubler), n: int): int = let
  val answer = (channel_send(ch, n); channel_recv(ch))
in channel_close(ch); answer end
fn open_doubler (name: string): chneg(doubler) = service_request(service_lookup{doubler}(name))
fn ready {ss: type} (ch: !chneg(ss), seconds: double): bool = let
  val t = timer_start(seconds)
  val outcome = channel_ready_before(ch, t)
in timer_cancel(t); outcome end
fn add (ch: chneg(ssshared(visit)), n: int): void =
  (ssshared_take(ch); channel_send(ch, channel_recv(ch) + n); ssshared_leave(ch))

fn client (): void = let
  val ch = open_doubler("quiet")
  val () = (println!(ready(ch, 0.01)); channel_send(ch, 4); println!(ready(ch, 1000.0)))
  val () = (println!(channel_recv(ch)); channel_close(ch))
  // Each worker's thread is cancelled while it waits, or else before it starts.
  val loser = open_doubler("quiet") and other = open_doubler("loud")
  val () = println!(race_first{int}(
    llam () => (thread_sleep(1000.0); ask(loser, 1) + ask(other, 1)),
    llam () => ask(open_doubler("quiet"), 21)))
  val mute = service_request(service_lookup{snd(int) :: nil}("mute"))
  val () = (ignoret(ask(open_doubler("quiet"), 0)); channel_cancel(mute))
  val () = try println!(ask(open_doubler("quiet"), ~1)) with ~SessionFailed(why) => println!(why)
  val () = thread_create(llam () => println!(ask(open_doubler("quiet"), ~1)))
  val ch = service_request(service_lookup{ssshared(visit)}("shared"))
in
  ssshared_fork(ch, llam (other) => add(other, 1));
  ssshared_fork(ch, llam (other) => (ssshared_take(other); channel_cancel(other)));
  add(ch, 10)
end

implement main0 (argc, argv) = if argc > 1 then worker() else client()
