// The workers and the clients of `make bench-cluster`. A client times itself between two lines.

datasession load() by chneg =
  | load_echo() of rcv(int) :: snd(int) :: load()
  | load_add() of rcv(int) :: load()
  | load_compute() of rcv(int) :: snd(int) :: load()
  | load_quit() of nil

fun churn (n: int, sum: int): int = if n = 0 then sum else churn(n - 1, (sum + n * n) % 1000003)

fun serve (ch: chpos(load()), sum: int): void =
  case+ chanpos_load(ch) of
  | chanpos_load_echo() => (channel_send(ch, channel_recv(ch) + sum); serve(ch, sum))
  | chanpos_load_add() => let val x = channel_recv(ch) in serve(ch, sum + x) end
  | chanpos_load_compute() => (channel_send(ch, churn(channel_recv(ch), 0)); serve(ch, sum))
  | chanpos_load_quit() => channel_close(ch)

fn connect (): chneg(load()) = service_request(service_lookup{load()}("load"))
fn quit (ch: chneg(load())): void = (channeg_load_quit(ch); channel_close(ch))
fn echo (ch: !chneg(load()), x: int): int =
  (channeg_load_echo(ch); channel_send(ch, x); channel_recv(ch))

fun round_trips (ch: !chneg(load()), n: int): void =
  if n > 0 then (assertloc(echo(ch, n) = n); round_trips(ch, n - 1))

// Each step is two messages: a label and a number.
fun stream (ch: !chneg(load()), steps: int): void =
  if steps > 0 then (channeg_load_add(ch); channel_send(ch, 1); stream(ch, steps - 1))

// All the channels are open at the line "open", and each is used before and after it.
fun channels (n: int): void =
  if n = 0 then (println!("open"); strptr_free(fileref_get_line_string(stdin_ref)))
  else let
    val ch = connect()
  in
    assertloc(echo(ch, n) = n);
    channels(n - 1);
    assertloc(echo(ch, n) = n);
    quit(ch)
  end

// All the jobs are sent before the first result is read.
fun jobs (n: int, size: int): void =
  if n > 0 then let
    val ch = connect()
  in
    channeg_load_compute(ch);
    channel_send(ch, size);
    jobs(n - 1, size);
    assertloc(channel_recv(ch) >= 0);
    quit(ch)
  end

implement main0 (argc, argv) =
  if argc < 3 then begin
    service_publish("load", service_create{load()}(lam (ch) => serve(ch, 0)));
    println!("ready")
  end else let
    val (task, n) = (argv[1], g0string2int_int(argv[2]))
    val ch = connect()
  in
    assertloc(echo(ch, 0) = 0);
    println!("start");
    if task = "round-trips" then round_trips(ch, n);
    if task = "stream" then (stream(ch, n / 2); assertloc(echo(ch, 0) = n / 2));
    quit(ch);
    if task = "channels" then channels(n);
    if task = "jobs" then jobs(n, 2000000);
    println!("end")
  end
