// What the rule tests share: a channel that brings one integer, and some ways to hold one.
stadef cell = snd(int) :: nil
vtypedef chan = chneg(cell)
vtypedef job = () -<lincloptr1> void

fun make (): chan = channeg_create{cell}(llam (c) => (chanpos_send(c, 1); chanpos_close(c)))
fun use (c: chan): void = (println!(channeg_send(c)); channeg_close(c))
fun peek (c: !chan): bool = true
fun spin (): [false] void = spin()

datavtype box (a: vt0p) = Box (a) of a
datavtype pair = Pair of (int, chan)
dataprop FALSE = {false} Absurd of ()
exception Oops of ()
