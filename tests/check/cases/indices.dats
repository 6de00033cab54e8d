// An index fact is used only where it has been shown.
#include "common.hats"

fun in_branch {n: int} (n: int(n)): Nat = if n >= 0 then n else 0
fun after_branch {n: int} (n: int(n)): Nat = (if n >= 0 then print(n); n) // error: index-unproved
fun after_failure {n: int} (n: int(n)): Nat = (if n < 0 then $raise Oops(); n)
fun after_closure {n: int} (n: int(n)): Nat =
  let val f = lam () => assertloc(n >= 0) in n end // error: index-unproved
fun after_lazy (): int(0) = let val x = $delay(spin()) in 1 end // error: index-unproved
fun both {n: int} (n: int(n), b: bool): Nat = if n >= 0 && b then n else 0
fun either {n: int} (n: int(n), b: bool): Nat = if n >= 0 || b then n else 0 // error: index-unproved
fun skipped (b: bool): int(0) = (ignoret(b && (spin(); true)); 1) // error: index-unproved
fun joined (b: bool): intBtwe(1, 2) = let val n = if b then 1 else 2 in n end
fun joined (b: bool): int(1) = let val n = if b then 1 else 2 in n end // error: index-unproved
fun clauses {n: nat} (n: int(n)): Pos = case+ n of 0 => 1 | _ => n
fun clauses {n: nat} (n: int(n)): Pos = case+ n of 1 => 1 | _ => n // error: index-unproved

fun some (): Int = 1
fun same {i: int} (a: int(i), b: int(i)): void = ()
fun opened_once (): void = let val n = some() in same(n, n) end
fun opened_twice (): void = same(some(), some()) // error: index-unproved
fun each_call (): void = let val f = lam () => some() in same(f(), f()) end // error: index-unproved
fun reread (r: ref(Int)): void = same(!r, !r) // error: index-unproved
fun nested {a: t0p} (x: a): void = let
  typedef hidden (f: int -> type) = [m: int] (f(m), a)
  fn inner (t: hidden(lam (n: int) => hidden(lam (k: int) => (int(n), int(n))))): void =
    same(t.0.0.0, t.0.0.1)
  fn inner (t: hidden(lam (n: int) => hidden(lam (k: int) => (int(n), int(k))))): void =
    same(t.0.0.0, t.0.0.1) // error: index-unproved
in end

fun divide {n: pos} (n: int(n)): int = 10 / n
fun divide {n: nat} (n: int(n)): int = 10 / n // error: index-unproved
fun truncates (): int(~3) = ~7 / 2
fun truncates (): int(~4) = ~7 / 2 // error: index-unproved
fun signed (): int(~1) = char2int1('\xff')
fun signed (): int(255) = char2int1('\xff') // error: index-unproved
prfn halves {n: nat} (): [2 * (n / 2) <= n] void = ()
prfn halves {n: int} (): [2 * (n / 2) <= n] void = () // error: index-unproved
prfn by_itself {n: pos} (): [n / n == 1] void = ()
prfn by_itself {n: nat} (): [n / n == 1] void = () // error: index-unproved
prfn remainder {n: int} (): [n mod 3 >= 0] void = ()
prfn parity {m, n: int} (): [2 * m != 2 * n + 1] void = ()
prfn parity {m, n: int} (): [2 * m != 3 * n + 1] void = () // error: index-unproved
prfn square {n: int} (): [n * n >= 0] void = ()
prfn square {m, n: int} (): [m * n >= 0] void = () // error: index-unproved
stacst unknown: int -> int
prfn congruent {m, n: int | m == n} (): [unknown(m) == unknown(n)] void = ()
prfn congruent {m, n: int | unknown(m) == unknown(n)} (): [m == n] void = () // error: index-unproved

extern praxi between {i, j, k: int | i * j > k; k > 5} (): void
fun chosen (): void = let prval () = between{3, 3, 6}() in end
fun chosen (): void = let prval () = between() in end // error: index-unknown

fun down {n: nat} .<n>. (n: int(n)):<> int = if n > 0 then down(n - 1) else 0
fun stays {n: nat} .<n>. (n: int(n)):<> int = if n > 0 then stays(n) else 0 // error: index-metric
fun below {n: int} .<n>. (n: int(n)):<> int = below(n - 1) // error: index-metric
fun unmeasured (n: int):<> int = unmeasured(n) // error: type-effect
fn quiet (n: int):<> int = $effmask_all((print(n); n))
fn quiet (n: int):<> int = (print(n); n) // error: type-effect
val pure: int -<fun1> int = lam (n: int): int =<fun0> n
val pure: int -<fun0> int = lam (n: int): int =<fun1> n // error: type-effect
