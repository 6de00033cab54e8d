// Latency: a client makes N deposits, and waits for the balance after each.

datasession account() by chneg =
  | account_deposit() of rcv(int) :: snd(int) :: account()
  | account_leave() of nil

fun bank (ch: chpos(account()), balance: int): void =
  case+ chanpos_account(ch) of
  | chanpos_account_deposit() => let
      val balance = balance + channel_recv(ch)
    in
      channel_send(ch, balance); bank(ch, balance)
    end
  | chanpos_account_leave() => channel_close(ch)

fn deposit (ch: !chneg(account()), amount: int): int =
  (channeg_account_deposit(ch); channel_send(ch, amount); channel_recv(ch))

fun save (ch: !chneg(account()), n: int, balance: int): int =
  if n > 0 then save(ch, n - 1, deposit(ch, 2)) else balance

fn run (n: int): void = let
  val ch = channeg_create{account()}(llam (ch) => bank(ch, 0))
  val balance = save(ch, n, 0)
in
  channeg_account_leave(ch); channel_close(ch); println!(balance)
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
