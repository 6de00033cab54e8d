extern fun getpid (): int = "py#os.getpid"
extern fun power (a: int, b: int): int = "py#builtins.pow"

// The server sends its process's id, gets a kind of job, and sends its result.
typedef job = snd(int) :: rcv(string) :: snd(int) :: nil
typedef number = snd(int) :: nil

fun spin (n: int): int = if n < 0 then n else spin(n + 1)
fun doze (): int = (thread_sleep(0.01); doze())
fun compute (seconds: double): int = let
  val t = timer_start(seconds)
  fun loop (t: !timer): void = if timer_remaining(t) > 0.0 then loop(t)
in
  loop(t); timer_cancel(t); 0
end

val stop = ref<bool>(false)
fun echo (ch: chpos(number)): void = channel_send_close(ch, 1)
fun chatter (): int =
  if !stop then 7 else let
    val _ = channel_recv_close(channeg_create{number}(llam (ch) => echo(ch)))
  in chatter() end

fun work (kind: string): int =
  ifcase
  | kind = "spin" => (println!("spinning ", getpid()); spin(0))
  | kind = "in C" => (println!("spinning ", getpid()); power(7, 4000000000))
  | kind = "doze" => doze()
  | kind = "compute" => compute(1.6)
  | kind = "fail" => 1 / (getpid() - getpid())
  | kind = "exit" => exit(3)
  | kind = "print" => (println!("in the worker"); 0)
  | kind = "later" => (thread_create(llam () => (thread_sleep(0.3); println!("later"))); 0)
  | kind = "fail later" => (thread_create(llam () => (thread_sleep(0.1); assertloc(false))); 0)
  | kind = "chatter" => chatter()
  | kind = "stop" => (!stop := true; 0)
  | kind = "lookup" => channel_recv_close(service_request(service_lookup{number}("n")))
  | _ => 42

fun serve (ch: chpos(job)): void =
  (channel_send(ch, getpid()); channel_send_close(ch, work(channel_recv(ch))))

fun ask (s: service(job), kind: string): int = let
  val ch = service_request(s)
  val _ = channel_recv(ch)
in
  channel_send(ch, kind); channel_recv_close(ch)
end
