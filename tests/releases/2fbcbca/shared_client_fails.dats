// A client that fails or cancels, in its turn or outside it, leaves the state as it was.
typedef visit(k: type) = rcv(int) :: rcv(int) :: k

fn keeper {k: type} (ch: !chpos(visit(k)) >> chpos(k), total: int): int = let
  val half = total + channel_recv(ch)
in
  half + channel_recv(ch)
end

fn pay (ch: chneg(ssshared(visit)), n: int, fails: bool): void =
  (ssshared_take(ch); channel_send(ch, n); assertloc(~fails); channel_send(ch, n); ssshared_leave(ch))

fn clients (ch: chneg(ssshared(visit))): void = (
  ssshared_fork(ch, llam (other) => pay(other, 100, true));
  ssshared_fork(ch, llam (other) => (assertloc(false); ssshared_leave(other)));
  ssshared_fork(ch, llam (other) => (ssshared_take(other); channel_cancel(other)));
  ssshared_fork(ch, llam (other) => pay(other, 10, false));
  pay(ch, 1, false))

implement main0 () = println!(ssshared_serve{visit}{int}(
  chanpos_create{ssshared(visit)}(llam (ch) => clients(ch)), 0, keeper))
