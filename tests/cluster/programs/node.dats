// Every process of the cluster tests. The first argument is its part.

datatype tree = Leaf of () | Node of (tree, int, tree) | Note of (string)
typedef sample = @{big = int, real = double, yes = bool, letter = char, text = string}
typedef cargo = (sample, List0(int), tree, Option(void))

// A running total. The client chooses each step.
datasession tally() by chneg =
  | tally_add() of rcv(int) :: tally()
  | tally_total() of snd(int) :: tally()
  | tally_name() of snd(string) :: tally()
  | tally_mirror() of rcv(cargo) :: snd(cargo) :: tally()
  | tally_spin() of rcv(int) :: snd(int) :: tally()
  | tally_stall() of tally()
  | tally_crash() of snd(int) :: snd(int) :: tally()
  | tally_quit() of nil

// The server chooses.
datasession numbers() by chpos =
  | numbers_next() of snd(int) :: numbers()
  | numbers_last() of nil
typedef counting = rcv(int) :: numbers()

// Ends and services that change hands.
datasession desk() by chneg =
  | desk_take() of rcv(chneg(numbers())) :: snd(int) :: nil
  | desk_feed() of rcv(chpos(numbers())) :: nil
  | desk_give() of rcv(int) :: snd(chneg(numbers())) :: nil
  | desk_keep() of rcv(chneg(numbers())) :: snd(int) :: snd(int) :: nil
  | desk_offer() of snd(service(counting)) :: nil
  | desk_use() of rcv(service(counting)) :: snd(int) :: nil

extern fun input (): string = "py#builtins.input" // which holds up every thread
fn pause (): void = let val _ = input() in () end
fun count (ch: chpos(numbers()), i: int, n: int): void =
  if i > n then (chanpos_numbers_last(ch); channel_close(ch))
  else (chanpos_numbers_next(ch); channel_send(ch, i); count(ch, i + 1, n))

fn counter (): service(counting) =
  service_create{counting}(lam (ch) => let val n = channel_recv(ch) in count(ch, 1, n) end)

fn count_to (s: service(counting), n: int): chneg(numbers()) =
  let val ch = service_request(s) in channel_send(ch, n); ch end

// Gives the last number, after checking that each one follows the one before.
fun follow (ch: chneg(numbers()), last: int): int =
  case+ channeg_numbers(ch) of
  | channeg_numbers_last() => (channel_close(ch); last)
  | channeg_numbers_next() => (assertloc(channel_recv(ch) = last + 1); follow(ch, last + 1))

// Reads some numbers, and gives the channel with the others still in flight.
fun skip (ch: chneg(numbers()), n: int): chneg(numbers()) =
  if n = 0 then ch
  else case- channeg_numbers(ch) of
  | channeg_numbers_next() => let val _ = channel_recv(ch) in skip(ch, n - 1) end

fun squared (x: int, times: int): int = if times = 0 then x else squared(x * x, times - 1)

fun tally (ch: chpos(tally()), name: string, sum: int): void =
  case+ chanpos_tally(ch) of
  | chanpos_tally_add() => let val x = channel_recv(ch) in tally(ch, name, sum + x) end
  | chanpos_tally_total() => (channel_send(ch, sum); tally(ch, name, sum))
  | chanpos_tally_name() => (channel_send(ch, name); tally(ch, name, sum))
  | chanpos_tally_mirror() => (channel_send(ch, channel_recv(ch)); tally(ch, name, sum))
  | chanpos_tally_spin() => let
      val times = channel_recv(ch)
    in
      println!("spinning"); channel_send(ch, squared(3, times) % 10); tally(ch, name, sum)
    end
  | chanpos_tally_stall() => (println!("stalled"); pause(); tally(ch, name, sum))
  | chanpos_tally_crash() =>
    (channel_send(ch, 1); assertloc(sum < 0); channel_send(ch, 2); tally(ch, name, sum))
  | chanpos_tally_quit() => channel_close(ch)

fn desk (ch: chpos(desk())): void =
  case+ chanpos_desk(ch) of
  | chanpos_desk_take() => (channel_send(ch, follow(channel_recv(ch), 10)); channel_close(ch))
  | chanpos_desk_feed() => (count(channel_recv(ch), 1, 300); channel_close(ch))
  | chanpos_desk_give() => let
      val n = channel_recv(ch)
    in
      channel_send(ch, skip(count_to(counter(), n), 10)); channel_close(ch)
    end
  | chanpos_desk_keep() => let
      val kept = channel_recv(ch)
    in
      channel_send(ch, 0); assertloc(false); channel_send(ch, follow(kept, 0)); channel_close(ch)
    end
  | chanpos_desk_offer() => (channel_send(ch, counter()); channel_close(ch))
  | chanpos_desk_use() =>
    (channel_send(ch, follow(count_to(channel_recv(ch), 7), 0)); channel_close(ch))

// A protocol made of the library's combinators.
typedef parts = ssrepeat(ssoption(ssrcv(int)), ssmany(sssnd(int), nil))

fn serve_parts (ch: chpos(parts)): void = let
  val seen = ref<List0(int)>(nil())
in
  ssrepeat_follow(ch, lam (ch) => ssoption_follow(ch, lam (ch) =>
    let val x = channel_recv(ch) in !seen := cons(x, !seen) end));
  ssmany_foreach(ch, !seen, lam (ch, x) => channel_send(ch, x));
  channel_close(ch)
end

fn publish_all (name: string): void = begin
  service_publish("tally", service_create{tally()}(lam (ch) => tally(ch, name, 0)));
  service_publish("tally été", service_create{tally()}(lam (ch) => tally(ch, name, 0)));
  service_publish("counter", counter());
  service_publish("parts", service_create{parts}(lam (ch) => serve_parts(ch)));
  service_publish("desk", service_create{desk()}(lam (ch) => desk(ch)))
end

// The client's side.

fn open_tally (name: string): chneg(tally()) = service_request(service_lookup{tally()}(name))
fn open_desk (): chneg(desk()) = service_request(service_lookup{desk()}("desk"))
fn far_counter (): service(counting) = service_lookup{counting}("counter")
fn add (ch: !chneg(tally()), x: int): void = (channeg_tally_add(ch); channel_send(ch, x))
fn total (ch: !chneg(tally())): int = (channeg_tally_total(ch); channel_recv(ch))
fn name (ch: !chneg(tally())): string = (channeg_tally_name(ch); channel_recv(ch))
fn quit (ch: chneg(tally())): void = (channeg_tally_quit(ch); channel_close(ch))
fun add_ones (ch: !chneg(tally()), n: int): void = if n > 0 then (add(ch, 1); add_ones(ch, n - 1))

fn answer (ch: chneg(snd(int) :: nil)): int =
  let val n = channel_recv(ch) in channel_close(ch); n end

fn hand_over (numbers: chneg(numbers())): int = let
  val ch = open_desk()
in
  channeg_desk_take(ch); channel_send(ch, skip(numbers, 10)); answer(ch)
end

fn lend (s: service(counting)): int =
  let val ch = open_desk() in channeg_desk_use(ch); channel_send(ch, s); answer(ch) end

fun upto (n: int, xs: List0(int)): List0(int) = if n = 0 then xs else upto(n - 1, cons(n, xs))
fun spine (n: int, t: tree): tree = if n = 0 then t else spine(n - 1, Node(t, n, Leaf()))
fun show_spine (t: tree, sum: int): void =
  case- t of Node(t, n, Leaf()) => show_spine(t, sum + n) | Note(s) => println!(s, " ", sum)

fn mirror (n: int): void = let
  val ch = open_tally("tally")
  val sample = @{big = ~squared(7, 6), real = 0.25, yes = true, letter = '\377', text = "é\200"}
  val () = channeg_tally_mirror(ch)
  val () = channel_send(ch, (sample, upto(n, nil()), spine(n, Note("deep")), Some(())))
  val (back, xs, t, nothing) = channel_recv(ch)
in
  println!(back.big, " ", back.real, " ", back.yes, " ", back.letter = '\377');
  println!(back.text = sample.text, " ", length(xs), " ", option_is_some(nothing));
  show_spine(t, 0);
  quit(ch)
end

fn tour (): void = let
  val () = mirror(20000)
  val ch = open_tally("tally")
  val () = (add_ones(ch, 10000); println!("total ", total(ch)); quit(ch))
  val () = println!("counted ", follow(count_to(far_counter(), 10000), 0))
  val () = println!("local end ", hand_over(count_to(counter(), 5000)))
  val () = println!("remote end ", hand_over(count_to(far_counter(), 5000)))
  val () = println!("closed end ", hand_over(count_to(far_counter(), 12)))

  val ch = open_desk()
  val () = (channeg_desk_give(ch); channel_send(ch, 500))
  val given = channel_recv(ch)
  val () = (channel_close(ch); println!("given ", follow(given, 10)))

  val fed = channeg_create{numbers()}(llam (positive) => let
      val ch = open_desk()
    in
      channeg_desk_feed(ch); channel_send(ch, positive); channel_close(ch)
    end)
  val () = println!("positive end ", follow(fed, 0))

  val linked = channeg_create{numbers()}(llam (ch) =>
    chanposneg_link(ch, count_to(far_counter(), 400)))
  val () = println!("linked ", follow(linked, 0))

  val ch = service_request(service_lookup{parts}("parts"))
  val () = ssrepeat_foreach(ch, upto(5, nil()), lam (ch, x) =>
    ssoption_when(ch, x % 2 = 1, lam (ch) => channel_send(ch, x)))
  val () = (ssmany_follow(ch, lam (ch) => print(channel_recv(ch))); channel_close(ch))
  val () = println!(" from parts")

  val ch = open_desk()
  val offered = (channeg_desk_offer(ch); channel_recv(ch))
  val () = channel_close(ch)
in
  println!("services ", follow(count_to(offered, 5), 0), lend(counter()), lend(far_counter()),
    lend(offered))
end

// A session that waits for a line of input in its middle, and then adds n ones.
fn session (service: string, n: int): void = let
  val ch = open_tally(service)
in
  add(ch, 1); println!("with ", name(ch)); pause();
  add_ones(ch, n); println!("total ", total(ch)); quit(ch)
end

fn attempt (body: () -<cloref1> void): void =
  try body() with ~SessionFailed(why) => println!("failed: ", why)

fn failures (): void = begin
  attempt(lam () => let
      val ch = open_tally("tally")
    in
      channeg_tally_crash(ch); println!(channel_recv(ch)); println!(channel_recv(ch)); quit(ch)
    end);
  attempt(lam () => println!(follow(count_to(service_lookup{counting}("tally"), 1), 0)));
  attempt(lam () => quit(open_tally("nobody")));
  attempt(lam () => let
      // Its other end is cancelled in the process that it was sent to.
      val ch = channeg_create{snd(chneg(numbers())) :: nil}(llam (ch) =>
        (channel_send(ch, count_to(far_counter(), 100000)); channel_close(ch)))
      val desk = open_desk()
      val () = (channeg_desk_keep(desk); channel_send(desk, channel_recv(ch)); channel_close(ch))
      val _ = channel_recv(desk)
    in
      println!(answer(desk))
    end);
  let val ch = open_tally("tally") in println!("still ", total(ch)); quit(ch) end
end

fun names (n: int): void =
  if n > 0 then let val ch = open_tally("tally") in println!(name(ch)); quit(ch); names(n - 1) end

fun flood (ch: !chneg(tally()), sent: int, n: int): void =
  if sent < n then (add_ones(ch, 500); println!(sent + 500); flood(ch, sent + 500, n))

fn act (part: string, word: string, n: int): void =
  ifcase
  | part = "worker" => (publish_all(word); println!("ready"))
  | part = "other" => (service_publish("tally", counter()); println!("ready"))
  | part = "relay" => begin
      service_publish("relay", service_create{tally()}(lam (ch) =>
        let val back = open_tally("tally") in add(back, 100); chanposneg_link(ch, back) end));
      println!("ready")
    end
  | part = "late" => let
      // Makes its request only after a line of input.
      val first = open_tally(word)
      val () = (println!("with ", name(first)); quit(first); pause())
      val ch = open_tally(word)
    in
      println!(total(ch)); quit(ch)
    end
  | part = "tour" => tour()
  | part = "failures" => failures()
  | part = "alone" => (publish_all("me"); tour(); failures())
  | part = "mirror" => mirror(n)
  | part = "names" => names(n)
  | part = "session" => session(word, n)
  | part = "threaded" => thread_create(llam () => session(word, n))
  | part = "spin" => let
      val ch = open_tally("tally")
    in
      channeg_tally_spin(ch); channel_send(ch, n); println!(channel_recv(ch)); quit(ch)
    end
  | part = "fill" => let
      val ch = open_tally("tally")
    in
      println!("with ", name(ch)); channeg_tally_stall(ch); flood(ch, 0, n);
      println!("total ", total(ch)); quit(ch)
    end
  | part = "drop" => let
      val ch = open_tally("tally")
    in
      println!("with ", name(ch)); pause(); add(ch, 1); quit(ch); println!("closed")
    end
  | part = "strand" => let
      // A thread waits on a channel whose other end is sent to a worker that has stalled.
      val (stall, desk) = (open_tally("tally"), open_desk())
      val () = (channeg_desk_feed(desk); println!("with ", name(stall)); pause(); quit(stall))
      val fed = channeg_create{numbers()}(llam (ch) =>
        (channel_send(desk, ch); channel_close(desk)))
    in
      println!(follow(fed, 0))
    end
  | _ => exit(3)

implement main0 (argc, argv) = let
  val word = (if argc > 2 then argv[2] else ""): string
  val n = (if argc > 3 then g0string2int_int(argv[3]) else 0): int
in
  if argc > 1 then act(argv[1], word, n)
end
