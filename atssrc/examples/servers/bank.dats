// A bank with many clients: `datsc run bank.dats PORT`. A line such as `[0, 2, 50]` moves 50 from
// account 0 to account 2, and an empty one asks for the balances. The type of the ledger proves that
// no account is overdrawn, and that every transfer keeps the total.

#include "lines.hats"

#define TOTAL 3000

// Balances that add up to the index.
datatype ledger(int) =
  | Last(0) of ()
  | {b: nat} {t: int} Account(b + t) of (int(b), ledger(t))

fun add {t, k: int} (all: ledger(t), i: int, k: int(k)): Option(ledger(t + k)) =
  case+ all of
  | Last() => None()
  | Account(b, rest) =>
    if i = 0 then (if b + k >= 0 then Some(Account(b + k, rest)) else None())
    else case+ add(rest, i - 1, k) of Some(rest) => Some(Account(b, rest)) | None() => None()

fn transfer {t: int} {k: pos} (all: ledger(t), from: int, to: int, k: int(k)): Option(ledger(t)) =
  case+ add(all, from, ~k) of Some(less) => add(less, to, k) | None() => None()

fun shown {t: int} (all: ledger(t)): string =
  case+ all of Last() => "" | Account(b, rest) => " " + tostring_int(b) + shown(rest)

// One client's turn.
typedef order = @(int, int, Pos)
datasession visit (k: type) by chneg =
  | visit_transfer of rcv(order) :: snd(bool) :: k
  | visit_audit of snd(ledger(TOTAL)) :: k
vtypedef bank = chneg(ssshared(visit))

fn teller {k: type} (ch: !chpos(visit(k)) >> chpos(k), all: ledger(TOTAL)): ledger(TOTAL) =
  case+ chanpos_visit(ch) of
  | chanpos_visit_audit() => (channel_send(ch, all); all)
  | chanpos_visit_transfer() => let val @(from, to, amount) = channel_recv(ch) in
      case+ transfer(all, from, to, amount) of
      | Some(after) => (channel_send(ch, true); after)
      | None() => (channel_send(ch, false); all)
    end

// The turn starts only once the line is here, so a slow client delays nobody.
fn answer (ch: !bank, line: string): string =
  if line = "" then (ssshared_take(ch); channeg_visit_audit(ch); "balances" + shown(channel_recv(ch)))
  else case+ (try Some(json_decode<order>(line)) with ~JsonError(_, _) => None()): Option(order) of
  | None() => "what?"
  | Some(order) => (
      ssshared_take(ch); channeg_visit_transfer(ch); channel_send(ch, order);
      if channel_recv(ch) then "done" else "refused")

// If this fails, its connection is closed, and the bank goes on.
fun talk (ch: bank, s: tcp_stream): void =
  case+ tcp_receive_line(s, 100) of
  | Some(line) => (say(s, answer(ch, line)); talk(ch, s))
  | None() => (tcp_close(s); ssshared_leave(ch))

fun admit (ch: bank, door: tcp_listener): void = let
  val s = tcp_accept(door)
in
  ssshared_fork(ch, llam (other) => talk(other, s)); admit(ch, door)
end

implement main0 (argc, argv) = let
  val door = listen_on(if argc >= 2 then argv[1] else "0")
  val ch = chanpos_create{ssshared(visit)}(llam (ch) => admit(ch, door))
  val opening = Account(1000, Account(1000, Account(1000, Last())))
in
  ignoret(ssshared_serve{visit}{ledger(TOTAL)}(ch, opening, teller))
end
