// A bank account whose balance is part of its protocol. The compiler proves that no withdrawal
// overdraws it, that the bank reports the true balance, and that only an empty account is closed.

// The client picks each amount k, which the bank knows only by the guard.
datasession account(int) by chneg =
  | {n: nat} {k: pos} account_deposit(n) of rcv(int(k)) :: account(n + k)
  | {n: nat} {k: pos | k <= n} account_withdraw(n) of rcv(int(k)) :: account(n - k)
  | {n: nat} account_balance(n) of snd(int(n)) :: account(n)
  | account_close(0) of nil

fun bank {n: nat} (ch: chpos(account(n)), held: int(n)): void =
  case+ chanpos_account(ch) of
  | chanpos_account_deposit() => let val k = channel_recv(ch) in bank(ch, held + k) end
  | chanpos_account_withdraw() => let val k = channel_recv(ch) in bank(ch, held - k) end
  | chanpos_account_balance() => (channel_send(ch, held); bank(ch, held))
  | chanpos_account_close() => channel_close(ch)

fn open_account (): chneg(account(0)) = channeg_create(llam (ch) => bank{0}(ch, 0))

fn deposit {n: nat} {k: pos} (ch: !chneg(account(n)) >> chneg(account(n + k)), k: int(k)): void =
  (channeg_account_deposit{n}{k}(ch); channel_send(ch, k))

fn withdraw {n: nat} {k: pos | k <= n}
  (ch: !chneg(account(n)) >> chneg(account(n - k)), k: int(k)): void =
  (channeg_account_withdraw{n}{k}(ch); channel_send(ch, k))

fn balance {n: nat} (ch: !chneg(account(n))): int(n) =
  (channeg_account_balance(ch); channel_recv(ch))

// Money is neither made nor lost: the two balances keep their sum. No value shows either of
// them afterwards, so Python could not go on with the ends. The underscore keeps this from it.
fn _transfer {m, n: nat} {k: pos} (
  from: !chneg(account(m)) >> chneg(account(m1)),
  to: !chneg(account(n)) >> chneg(account(n1)),
  k: int(k)
): #[m1, n1: nat | m1 + n1 == m + n] void =
  if k <= balance(from) then (withdraw(from, k); deposit(to, k); println!("moved ", k))
  else println!("refused to move ", k)

// Gives what was left.
fn close {n: nat} (ch: chneg(account(n))): int(n) = let
  val left = balance(ch)
  fn close_empty (ch: chneg(account(0))): void = (channeg_account_close(ch); channel_close(ch))
in
  if left > 0 then (withdraw(ch, left); close_empty(ch)) else close_empty(ch);
  left
end

implement main0 () = let
  val alice = open_account()
  val bob = open_account()
  val () = (deposit(alice, 100); withdraw(alice, 30); deposit(bob, 5))
  val () = (_transfer(alice, bob, 50); _transfer(alice, bob, 50))
  val hers = close(alice)
  val his = close(bob)
  val total: int(75) = hers + his
in
  println!("alice ", hers, ", bob ", his, ", together ", total)
end
