// A closure that holds a linear value runs exactly once, and no other closure holds one.
#include "common.hats"

fun captures (c: chan): job = llam () => use(c)
fun captures (c: chan): () -<cloref1> void = lam () => use(c) // error: linear-capture
fun captures (c: chan): () -<cloptr1> void = lam () =<cloptr1> use(c) // error: linear-capture
fun captures (c: chan): void = let fun inner (): void = use(c) in inner() end // error: linear-capture
fun captures (c: !chan): () -<lincloptr1> bool = llam () => peek(c) // error: linear-capture
fun captures (n: &int): () -<cloref1> int = lam () => n // error: linear-capture
fun captures (c: chan): lazy(void) = $delay(use(c)) // error: linear-capture
fun captures (c: chan): job = llam () => ignoret(peek(c)) // error: linear-leak
fun captures (c: chan): job = let val f = llam () => use(c) in use(c); f end // error: linear-consumed

fun called (f: job): void = f()
fun called (f: job): void = (f(); cloptr_free(f))
fun called (f: job): void = (f(); f()) // error: linear-consumed
fun called (f: job): void = () // error: linear-leak
fun called (f: job): void = cloptr_free(f) // error: linear-closure
fun called (f: !job): void = f() // error: linear-borrowed
fun called (f: job, b: bool): void = (if b then f(); ()) // error: linear-branches
fun in_argument (f: int -<lincloptr1> int, g: int -<lincloptr1> int): int = f(g(1))
fun in_argument (f: int -<lincloptr1> int): int = f(f(1)) // error: linear-consumed
fun in_argument (f: !(int -<cloptr1> int)): int = f(f(1))
fun replaced (g: int -<lincloptr1> int, h: int -<lincloptr1> int): int =
  let var f = g in f((ignoret(f(1)); f := h; 2)) end
fun replaced (g: int -<lincloptr1> int, h: string -<lincloptr1> int): int =
  let var f = g in f((ignoret(f(1)); f := h; 2)) end // error: type-mismatch
fun widened (f: () -<cloptr1> void): void = let var g: cloptr(void) = f in cloptr_free(g) end
fun widened (f: () -<cloptr1> void): chan = let var g: cloptr(void) = f in g end // error: type-mismatch

fun poses (f: () -<cloref1> void): job = f
fun poses (f: job): () -<cloref1> void = f // error: linear-closure
fun poses (f: job): () -<cloptr1> void = f // error: linear-closure
fun poses (c: chan): void = let val f = llam (): void =<cloref1> use(c) in f() end // error: linear-closure
fun serves (): service(nil) = service_create{nil}(lam (s) => chanpos_close(s))
fun serves (c: chan): service(nil) =
  service_create{nil}(llam (s) => (use(c); chanpos_close(s))) // error: linear-closure

fun recurs (): job = fix again (): void =<lincloptr1> again()
fun recurs (c: chan): job = fix again (): void =<lincloptr1> (use(c); again()) // error: linear-capture
fun recurs (c: chan): void =
  let val rec again: job = llam () => (use(c); again()) in again() end // error: linear-capture

fun lazily (c: chan): lazy_vt(void) = $ldelay(use(c), use(c))
fun lazily (c: chan): lazy_vt(void) = $ldelay(use(c)) // error: linear-branches
fun forced (x: lazy_vt(int)): int = !x
fun forced (x: lazy_vt(int)): int = !x + !x // error: linear-consumed
