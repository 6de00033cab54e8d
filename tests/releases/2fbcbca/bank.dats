// Built with --library. uses_bank.py calls it.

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

fn share (total: int, ways: int): int = total / ways
