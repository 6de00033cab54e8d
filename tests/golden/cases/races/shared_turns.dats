// Turns are exclusive, and come in order of arrival.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"
typedef visit(k: type) = snd(int) :: rcv(int) :: k

fn keeper {k: type} (ch: !chpos(visit(k)) >> chpos(k), digits: int): int =
  (channel_send(ch, digits); channel_recv(ch))

// The first to ask is still in its turn when the last does.
fn client (ch: chneg(ssshared(visit)), n: int): void = let
  val () = (int_repeat_cloref(n, lam () => settle()); ssshared_take(ch))
  val digits = channel_recv(ch)
in
  if n = 1 then (settle(); settle(); settle(); settle());
  channel_send(ch, 10 * digits + n); ssshared_leave(ch)
end

fn clients (ch: chneg(ssshared(visit))): void = (
  ssshared_fork(ch, llam (other) => client(other, 3));
  ssshared_fork(ch, llam (other) => client(other, 1));
  ssshared_fork(ch, llam (other) => client(other, 4));
  client(ch, 2))

implement main0 () = println!(ssshared_serve{visit}{int}(
  chanpos_create{ssshared(visit)}(llam (ch) => clients(ch)), 0, keeper))
