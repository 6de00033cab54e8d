// A value has one owner, and a call that borrows it has it alone.
#include "common.hats"

fun twice (c: chan): void = (use(c); use(c)) // error: linear-consumed
fun copied (c: chan): (chan, chan) = (c, c) // error: linear-consumed
fun copied {a: t0p} (x: a): (a, a) = (x, x)
fun copied {a: vt0p} (x: a): (a, a) = (x, x) // error: linear-consumed

fun step (c: !chan >> chneg(nil)): int = channeg_send(c)
fun step (c: !chan): int = channeg_send(c) // error: protocol-mismatch
fun taken (c: !chan >> chan?): void = use(c)
fun taken (c: !chan): void = use(c) // error: linear-borrowed
fun renamed (c: !chan): bool = let val d = c in peek(d) end
fun renamed (c: !chan): void = let val d = c in use(d) end // error: linear-borrowed
fun after_taking (c: chan): void = taken(c) // error: linear-leak
fun take (c: !chan >> chan?): void = use(c)
fun after_taking (c: chan): void = take(c)
fun after_taking (c: chan): void = (take(c); use(c)) // error: linear-consumed
fun hand {a, b: vt0p} (x: !a >> b, f: (!a >> b) -> void): void = f(x)
fun hidden_taking (c: chan): void = hand{chan, chan?}(c, take) // error: type-mismatch

fun both (a: !chan, b: !chan): void = ()
fun two (c: !chan, d: !chan): void = both(c, d)
fun two (c: !chan): void = both(c, c) // error: linear-borrowed
fun two (t: !(chan, chan)): void = both(t.0, t.1)
fun two (t: !(chan, chan)): void = both(t.0, t.0) // error: linear-borrowed
fun two (c: !chan): void = let val d = c in both(d, c) end // error: linear-borrowed
fun lend_and_give (a: !chan, b: chan): void = use(b)
fun given (c: chan): void = lend_and_give(c, c) // error: linear-consumed
fun on_itself {ss: type} (c: chpos(snd(chan) :: ss)): chpos(ss) = (chanpos_send(c, make()); c)
fun lend_and_run (a: !(int?, chan), run: job): void = run()
fun captured (t: !(int?, chan), c: chan): void = lend_and_run(t, llam () => use(c))
fun captured (t: (int, chan)): void = lend_and_run(t, llam () => use(t.1)) // error: linear-consumed

fun swap (a: &chan, b: &chan): void = a :=: b
fun cells (a: &chan, b: &chan): void = swap(a, b)
fun cells (a: &chan): void = swap(a, a) // error: linear-borrowed
fun cells (a: chan, b: &chan): void = swap(a, b) // error: type-not-assignable
fun set_and_keep {n: int} (a: &int >> int, b: !int(n) >> int(n)): void = a := 7
fun kept (): int(1) = let var x = 0 val y = 1 in set_and_keep(x, y); y end
fun kept (): int(1) = let var x = 1 in set_and_keep(x, x); x end // error: linear-borrowed
fun fill (c: &chan? >> chan): void = c := make()
fun fill_not (c: &chan? >> chan): void = () // error: linear-uninitialised
fun filled (): void = let var c: chan in fill(c); use(c) end
fun filled (): void = let var c: chan in use(c) end // error: linear-uninitialised
fun filled (): void = let var c = make() in fill(c); use(c) end // error: linear-leak
fun drain (c: &chan >> chan?, n: int): void = use(c)
fun reshaped (): void = let var t = (make(), 2) in drain(t.0, t.1) end
fun reshaped (): void = let
  var t: [a: t0p] a = (1, 2)
in
  drain(t.0, (t := 5; 1)) // error: type-no-field
end

// The owner of a place cancels what it holds, and goes by the place's declared type.
fun room (f: &job? >> job, c: chan): void = f := (llam () => use(c))
fun room (c: &ptr? >> chan): void = c := make()
fun room (c: &ptr? >> int): void = (c := make(); $raise Oops()) // error: linear-channel-stored
fun perhaps (c: opt(chan, false)): void = let prval () = opt_unnone(c) in end
fun perhaps (c: opt(chan, true)): void = let prval () = opt_unnone(c) in end // error: index-unproved

fun mark (x: (!chan, int)): void = () // error: type-borrow
