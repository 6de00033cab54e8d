// Each round of a loop starts as the first did, and a jump out of it leaves nothing behind.
#include "common.hats"

fun keeps (c: chan): void = (while (peek(c)) (); use(c))
fun consumes (c: chan, b: bool): void = while (b) use(c) // error: linear-consumed
fun advances (c: chan, b: bool): void =
  (while (b) println!(channeg_send(c)); use(c)) // error: protocol-mismatch
fun refills (b: bool): void = let var c = make() in while (b) (use(c); c := make()); use(c) end
fun breaks (c: chan): void = while (true) (use(c); $break)
fun breaks (c: chan, b: bool): void = while (b) (use(c); $break) // error: linear-branches
fun breaks (b: bool): void = while (b) let val c = make() in use(c); $break end
fun breaks (b: bool): void =
  while (true) let val c = make() in if b then $break; use(c) end // error: linear-leak
fun continues (b: bool): void =
  while (true) let val c = make() in if b then $continue; use(c) end // error: linear-leak
fun both (c: chan, n: int): void = use(c)
fun in_argument (b: bool): void = while (b) both(($break; make()), 1)
fun in_argument (b: bool): void = while (b) both(make(), ($break; 1)) // error: linear-leak
fun outside (): void = $break // error: type-no-loop
fun outside (): void = while (true) (lam (): void => $break)() // error: type-no-loop

fun counts (): Nat = let var n: Nat = 0 in while (n < 9) n := n + 1; n end
fun counts (): Nat = let var n: Nat = 9 in while (n < 99) n := n - 1; n end // error: index-unproved
fun counts (): int(0) = let var n: Nat = 0 in while (n < 9) n := n + 1; n end // error: index-unproved
fun tested {n: int} (n: int(n)): Nat = (while (n < 0) (); n)
fun tested {n: int} (n: int(n)): Nat = (while (n < 0) $break; n) // error: index-unproved
fun invariant (): void = let var n: int = 9 in
  while* {n: nat} .<n>. (n: int(n)) => (n > 0) n := n - 1
end
fun invariant (): void = let var n: int = 9 in
  while* {n: nat} .<n>. (n: int(n)) => (n > 0) n := n + 1 // error: index-metric
end
