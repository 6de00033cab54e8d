// A library of sessions, for Python to take part in.

datasession account(int) by chneg =
  | {n:nat} {k:pos} account_deposit(n) of rcv(int(k)) :: account(n + k)
  | {n:nat} {k:pos | k <= n} account_withdraw(n) of rcv(int(k)) :: account(n - k)
  | {n:nat} account_balance(n) of snd(int(n)) :: account(n)
  | account_close(0) of nil

fun bank {n:nat} (ch: chpos(account(n)), held: int(n)): void =
  case+ chanpos_account(ch) of
  | chanpos_account_deposit() => let val k = chanpos_recv(ch) in bank(ch, held + k) end
  | chanpos_account_withdraw() => let val k = chanpos_recv(ch) in bank(ch, held - k) end
  | chanpos_account_balance() => (chanpos_send(ch, held); bank(ch, held))
  | chanpos_account_close() => chanpos_close(ch)

fn open_account (): chneg(account(0)) = channeg_create{account(0)}(llam (ch) => bank(ch, 0))

fn deposit {n:nat} {k:pos} (ch: !chneg(account(n)) >> chneg(account(n + k)), k: int(k)): void =
  (channeg_account_deposit{n}{k}(ch); channeg_recv(ch, k))

fn deposit_late {n:nat} (ch: !chneg(account(n)) >> chneg(account(n + 1))): void =
  (thread_sleep(10.0); deposit(ch, 1))

fun empty {n:nat} (ch: chneg(account(n))): int = let
  val () = channeg_account_balance(ch)
  val held = channeg_send(ch)
in
  if held = 0 then (channeg_account_close(ch); channeg_close(ch); 0)
  else (channeg_account_withdraw{n}{n}(ch); channeg_recv(ch, held); held + empty(ch))
end

// Python gets the bank's end, and a thread is its customer.
fn customer (): chpos(account(0)) = let
  val courier = channeg_create{snd(chpos(account(0))) :: nil}(llam (back) => let
    val ch = channeg_create{account(0)}(llam (ch) => (chanpos_send(back, ch); chanpos_close(back)))
  in
    deposit(ch, 7); println!("took ", empty(ch))
  end)
  val ch = channeg_send(courier)
in
  channeg_close(courier); ch
end

fn join {n:nat} (p: chpos(account(n)), q: chneg(account(n))): void = chanposneg_link(p, q)

// Sends 1 to n, with a pause before each.
datasession numbers by chpos =
  | numbers_next of snd(int) :: numbers
  | numbers_done of nil

fn count_to (n: int, pause: double): chneg(numbers) = let
  fun loop (ch: chpos(numbers), i: int): void =
    if i > n then (chanpos_numbers_done(ch); chanpos_close(ch))
    else begin
      thread_sleep(pause); chanpos_numbers_next(ch);
      thread_sleep(pause); chanpos_send(ch, i); loop(ch, i + 1)
    end
in
  channeg_create{numbers}(llam (ch) => loop(ch, 1))
end

// Pauses after each number that it takes, and gives them all back at the end, last first.
datasession sink by chneg =
  | sink_put of rcv(int) :: sink
  | sink_stop of snd(List0(int)) :: nil

fn slow_sink (): chneg(sink) = let
  fun loop (ch: chpos(sink), seen: List0(int)): void = (
    thread_sleep(1.0);
    case+ chanpos_sink(ch) of
    | chanpos_sink_put() =>
        let val n = (thread_sleep(1.0); chanpos_recv(ch)) in loop(ch, list_cons(n, seen)) end
    | chanpos_sink_stop() => (chanpos_send(ch, seen); chanpos_close(ch))
  )
in
  channeg_create{sink}(llam (ch) => loop(ch, list_nil()))
end

typedef division = rcv(int) :: snd(string) :: snd(int) :: nil

fn divider (): service(division) = service_create{division}(lam (ch) =<cloref1> let
  val n = chanpos_recv(ch)
in
  chanpos_send(ch, "working");
  chanpos_send(ch, 60 / n);
  chanpos_close(ch)
end)

fn divide_through (s: service(division), n: int): int = let
  val ch = service_request(s)
  val () = channeg_recv(ch, n)
  val _ = channeg_send(ch)
  val answer = channeg_send(ch)
in
  channeg_close(ch); answer
end

// Takes accounts and a service, and answers with their total, a new account and the service.
typedef broker =
  rcv(List_vt([n:nat] chneg(account(n)))) :: rcv(service(division)) ::
  snd((int, chneg(account(0)))) :: snd(service(division)) :: nil

fn open_broker (): chneg(broker) = let
  fun total (all: List_vt([n:nat] chneg(account(n)))): int =
    case+ all of
    | ~list_vt_nil() => 0
    | ~list_vt_cons(ch, rest) => empty(ch) + total(rest)
in
  channeg_create{broker}(llam (ch) => let
    val () = thread_sleep(1.0)
    val sum = total(chanpos_recv(ch))
    val s = chanpos_recv(ch)
  in
    chanpos_send(ch, (sum, open_account())); chanpos_send(ch, s); chanpos_close(ch)
  end)
end

// Prints what became of its peer.
fn watcher (): chneg(rcv(int) :: nil) = channeg_create{rcv(int) :: nil}(llam (ch) =>
  try let val n = chanpos_recv(ch) in println!("got ", n); chanpos_close(ch) end
  with ~SessionFailed(why) => println!(why))

// An end in hiding.
absvtype wallet
local assume wallet = chneg(rcv(int) :: nil) in
fn wallet_new (): wallet = watcher()
fn wallet_spend (w: wallet, n: int): void = (channeg_recv(w, n); channeg_close(w))
fn wallet_test (w: !wallet, n: int): int = 1 / n
end

val tickets = ref<int>(0)
fn ticket (): int = (!tickets := !tickets + 1; !tickets)

fn later (n: int): void = thread_create(llam () => (thread_sleep(5.0); println!(60 / n)))

fun chatter (): void = let val _ = empty(open_account()) in chatter() end

fun nest (n: int): int = if n = 0 then empty(open_account()) else 1 + nest(n - 1)
