// A handler cannot use what the body of its try has touched, and an exception is not copied.
#include "common.hats"

fun consumed (c: chan): void = try use(c) with ~Oops() => ()
fun consumed (c: chan): void = try use(c) with ~Oops() => use(c) // error: linear-try
fun spared (c: chan): void = (try println!() with ~Oops() => (); use(c))
fun halfway (c: chan): void =
  (try println!(channeg_send(c)) with ~Oops() => (); channeg_close(c)) // error: linear-try
fun borrowed (c: !chan): bool = try peek(c) with ~Oops() => $raise Oops()
fun borrowed (c: !chan): bool = try peek(c) with ~Oops() => false // error: linear-try
fun field (p: pair): void = let val @Pair(n, c) = p in
  try (n := 2; use(c); free@(p)) with ~Oops() => ()
end
fun field (p: pair): void = let val @Pair(n, c) = p in
  try (n := 2; $raise Oops()) with ~Oops() => use(c) // error: linear-outlives
end
fun raises (c: chan): void = $raise Oops()

fun scalar (): int = let var n = 1 in try (n := 2; $raise Oops()) with ~Oops() => n end
fun scalar (): int(1) =
  let var n = 1 in try (n := 2; $raise Oops()) with ~Oops() => n end // error: type-mismatch
fun scalar (): int = let var n: [a: t0p] a = 1 in
  try (n := "two"; $raise Oops()) with ~Oops() => n // error: type-mismatch
end
fun set {a: t0p} (x: &a >> a, y: a): void = (x := y; $raise Oops())
fun lent (): int = let var n = 1 in try (set{int}(n, 2); 0) with ~Oops() => n end
fun lent (): int = let var n = 1 in
  try (set{[a: t0p] a}(n, "two"); 0) with ~Oops() => n // error: linear-try
end
fun lent (): int = let var t = (1, 2) in try (set{int}(t.0, 2); 0) with ~Oops() => t.0 end
fun relent (n: &int >> int): void = set{int}(n, 2)
fun relent {f: int -> type} (n: &int >> int, x: f(0)): void = n := x // error: type-mismatch
fun relent (n: &int >> int): void = (set{[a: t0p] a}(n, "two"); n := 1) // error: type-mismatch
fun vague (n: &([a: t0p] a) >> int): void = (n := "two"; $raise Oops())
val relent: (&([a: t0p] a) >> int) -> void = vague
val relent: (&int >> int) -> void = vague // error: type-mismatch
fun facts {n: int} (n: int(n)): Nat = try (assertexn(n >= 0); n) with ~AssertExn() => 0
fun facts {n: int} (n: int(n)): Nat =
  try (assertexn(n >= 0); n) with ~AssertExn() => n // error: index-unproved

exception Carries of (box(int))
fun opened (e: exn): box(int) = let val- ~Carries(b) = e in b end
fun opened (e: exn): (box(int), box(int)) =
  let val- ~Carries(a) = e val- ~Carries(b) = e in (a, b) end // error: linear-consumed
fun cargo (): box(int) = try Box(1) with Carries(b) => b
fun cargo (): int = try 1 with ~Carries(_) => 0 // error: linear-leak
fun ignored (): int = try 1 with Oops() => 2 | e => 3
fun passed_on (b: bool): int = try 1 with e => (if b then $raise e; 2)

dataprop TRUTH (bool) = Yes (true) | No (false)
exception Proved of (TRUTH(false) | int)
fun proved (): int = try 1 with ~Proved(_ | n) => n
fun proved (): [false] void = try $raise Proved(No() | 1) with ~Proved(Yes() | _) => () // error: type-proof

fun inner {n: int} (n: int(n)): void = let
  exception {m: pos} Own of (int(m))
  exception Outer of (int(n))
  exception {n > 0} Guarded of ()
  fun caught (): int(n) = try $raise Outer(n) with ~Outer(m) => m
  fun wrong (): int = $raise Outer(n + 1) // error: index-unproved
  fun guarded (): int = $raise Guarded() // error: index-unproved
  fun bound (e: exn): int(n) = let val- ~Outer(m) = e in m end // error: unsupported-local-datatype
in end

fun emptied (c: &chan >> chan?): void = try (spin(); use(c)) with ~Oops() => () // error: linear-try
fun emptied (c: &chan >> chan?): void = try (spin(); use(c)) with ~Oops() => $raise Oops()
