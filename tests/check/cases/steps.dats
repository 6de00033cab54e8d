// Each operation is the next step of its channel's protocol.
#include "common.hats"

stadef ask = rcv(Nat) :: snd(string) :: nil

fun server (c: chpos(ask)): void = (ignoret(chanpos_recv(c)); chanpos_send(c, "a"); chanpos_close(c))
fun server (c: chpos(ask)): void = (chanpos_send(c, "a"); chanpos_close(c)) // error: protocol-mismatch
fun server (c: chpos(ask)): void = chanpos_close(c) // error: protocol-mismatch
fun client (c: chneg(ask)): void = (channeg_recv(c, 1); print(channeg_send(c)); channeg_close(c))
fun client (c: !chneg(ask) >> chneg(snd(string) :: nil)): void = channel_send(c, 1)
fun client (c: !chneg(ask) >> chneg(snd(string) :: nil)): void = channel_send(c, ~1) // error: index-unproved
fun client (c: !chneg(ask) >> chneg(snd(string) :: nil)): void = channel_send(c, "a") // error: type-mismatch
fun other_end (c: chneg(nil)): void = chanpos_close(c) // error: protocol-mismatch

fun link (p: chpos(cell), n: chneg(cell)): void = chanposneg_link(p, n)
fun link (p: chpos(ask), n: chneg(cell)): void = chanposneg_link(p, n) // error: protocol-mismatch
fun payload (c: chneg(rcv(Nat) :: nil)): chneg(rcv([i: nat] int(i)) :: nil) = c
fun payload (c: chneg(rcv(Nat) :: nil)): chneg(rcv(Int) :: nil) = c // error: index-unproved
fun payload (c: chneg(snd(Nat) :: nil)): chneg(snd(int) :: nil) = c // error: protocol-mismatch
fun echo (c: !chpos(rcv(int) :: snd(int) :: nil) >> chpos(nil)): void = chanpos_send(c, chanpos_recv(c))
fun joined (b: bool, c: chan): void = (if b then print(channeg_send(c)) else print(channeg_send(c)); channeg_close(c))
fun joined (b: bool, c: chan): void = (if b then print(channeg_send(c)); channeg_close(c)) // error: protocol-mismatch
