// Three roles whose ends move between processes.
// "worker" serves; "cluster PLAN" is its client; "pool PLAN" does the same with a pool.

// Between mill and store, either may speak next, and `item` has two types.
datasession line(a: t@ype) among boss, mill, store =
  ( boss -> mill: grind(intGte(0)) :: boss -> store: expect() ::
    mill -> store: item(int) :: mill -> store: item(a, string) :: line(a)
  | boss -> mill: restock() :: boss -> store: supply() :: store -> mill: item(bool) :: line(a)
  | boss -> mill: stop() :: boss -> store: report() :: mill -> store: bye() ::
    store -> boss: total(int, chneg(snd(int) :: nil)) :: nil )

typedef grain = List0(int)
vtypedef mill = chrole(line_mill(grain))
vtypedef store = chrole(line_store(grain))

// A job is an end and how many rounds to play before it moves on. It may come back instead.
datavtype job = Mill of (mill, int) | Store of (store, int, int) | Back of (store)
typedef hire = rcv(job) :: snd(Option_vt(store)) :: nil

fn give (to: service(hire), job: job): Option_vt(store) = let
  val ch = service_request(to)
  val back = (channel_send(ch, job); channel_recv(ch))
in
  channel_close(ch); back
end

fn hand (to: service(hire), job: job): void =
  case+ give(to, job) of ~None_vt() => () | ~Some_vt(ch) => channel_cancel(ch)

fn hired (): service(hire) = service_lookup{hire}("hire")

fun mill (ch: mill, left: int): void =
  if left = 0 then hand(hired(), Mill(ch, 150))
  else case+ ch.offer() of
  | .grind(n) =>
    if n = 100002 then channel_cancel(ch)
    else begin
      assertloc(n != 100001);
      ch.send_item(n); ch.send_item(list_cons(n, list_nil()), "x"); mill(ch, left - 1)
    end
  | .restock() => (assertloc(ch.recv_item()); mill(ch, left - 1))
  | .stop() => (ch.send_bye(); channel_close(ch))

fun store (ch: store, left: int, sum: int): void =
  if left = 0 then hand(hired(), Store(ch, 170, sum))
  else case+ ch.offer() of
  | .expect() => let
      val n = ch.recv_item()
      val (items, _) = ch.recv_item()
    in
      assertloc(n != 100003);
      store(ch, left - 1, sum + n + list_length(items))
    end
  | .supply() => (ch.send_item(true); store(ch, left - 1, sum))
  | .report() => begin
      ch.recv_bye();
      ch.send_total(sum, channeg_create(llam (c) => (channel_send(c, 7); channel_close(c))));
      channel_close(ch)
    end

fn serve (ch: chpos(hire)): void = begin
  case+ channel_recv(ch) of
  | ~Mill(role, left) => (thread_create(llam () => mill(role, left)); channel_send(ch, None_vt()))
  | ~Store(role, left, sum) =>
    (thread_create(llam () => store(role, left, sum)); channel_send(ch, None_vt()))
  | ~Back(role) => channel_send(ch, Some_vt(role));
  channel_close(ch)
end

fun rounds (ch: !chrole(line_boss(grain)), i: intGte(0), n: int): void =
  if i < n then begin
    if i % 3 = 2 then (ch.send_restock(); ch.send_supply()) else (ch.send_grind(i); ch.send_expect());
    rounds(ch, i + 1, n)
  end

fn finish (ch: chrole(line_boss(grain))): void = let
  val (sum, extra) = (ch.send_stop(); ch.send_report(); ch.recv_total())
in
  println!("total ", sum, " and ", channel_recv(extra)); channel_close(extra); channel_close(ch)
end

fn round_trip (to: service(hire), ch: store): void =
  case+ give(to, Back(ch)) of ~Some_vt(ch) => store(ch, ~1, 0) | ~None_vt() => ()

fn pause (): void = thread_sleep(0.05)

fn client (to: service(hire), plan: string): void = let
  val left = if plan = "moving" then 5 else ~1
  // With "late", the store's end leaves with unread messages, after the mill has finished here.
  // With "later", the mill has finished in another process.
  val ch = line_create{grain}(
    llam (ch) => if plan = "late" then mill(ch, ~1) else hand(to, Mill(ch, left)),
    llam (ch) =>
      if plan = "back" then round_trip(to, ch)
      else (if plan = "late" || plan = "later" then pause(); hand(to, Store(ch, left, 0))))
in
  rounds(ch, 0, ifcase plan = "moving" => 600 | plan = "late" || plan = "later" => 2 | _ => 6);
  ifcase
  | plan = "fail" || plan = "cancel" || plan = "spill" => begin
      ch.send_grind(ifcase plan = "fail" => 100001 | plan = "cancel" => 100002 | _ => 100003);
      ch.send_expect();
      try finish(ch) with ~SessionFailed(why) => println!("failed: ", why)
    end
  | plan = "quit" => channel_cancel(ch)
  | plan = "wait" => (pause(); println!("waiting"); strptr_free(fileref_get_line_string(stdin_ref)); finish(ch))
  | _ => finish(ch)
end

implement main0 (argc, argv) =
  if argc < 3 then (service_publish("hire", service_create{hire}(lam (ch) => serve(ch))); println!("ready"))
  else if argv[1] = "cluster" then client(hired(), argv[2])
  else let
    val pool = service_pool{hire}(2, serve)
  in
    service_publish("hire", pool); client(pool, argv[2])
  end
