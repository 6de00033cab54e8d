// A when guard may fail, so it must leave everything as the next clause expects it.
#include "common.hats"

fun plain (n: int, c: chan): void = case+ n of _ when n > 0 => use(c) | _ => use(c)
fun consumes (n: int, c: chan): void =
  case+ n of _ when (use(c); true) => () | _ => use(c) // error: linear-guard
fun advances (n: int, c: chan): void =
  case+ n of _ when channeg_send{int}(c) > 0 => channeg_close(c) | _ => use(c) // error: linear-guard
fun borrows (n: int, c: chan): void =
  case+ n of _ when peek(c) => use(c) | _ => use(c) // error: linear-guard
fun its_field (p: pair): void =
  case+ p of ~Pair(n, c) when n > 0 => use(c) | ~Pair(_, c) => use(c)
fun its_field (p: pair): void =
  case+ p of ~Pair(_, c) when (use(c); true) => () | ~Pair(_, c) => use(c) // error: linear-guard
fun its_own (n: int): int = case+ n of _ when (let val c = make() in use(c); true end) => 1 | _ => 0
fun calls (n: int, f: () -<lincloptr1> bool): bool =
  case+ n of _ when f() => true | _ => f() // error: linear-guard
fun assigns (n: &int): int = case+ 0 of _ when (n := 1; false) => 1 | _ => n // error: linear-guard
fun bump (n: &int >> int): bool = (n := n + 1; false)
fun passes (n: &int >> int): int = case+ 0 of _ when bump(n) => 1 | _ => 0 // error: linear-guard
fun matches (n: int): int = case+ n of _ when n + 1 as 2 => 1 | _ => 0
fun matches (n: int): int = case+ n of _ when Box(n) as ~Box(2) => 1 | _ => 0 // error: linear-guard

// What the patterns have seen inside a value must stay true.
fn reads (b: !box(int)):<> bool = let val Box(n) = b in n > 0 end
fn writes (b: !box(int)): bool = let val @Box(n) = b in n := 0; fold@(b); false end
fun seen (b: !box(int)): int = case+ b of Box(0) => 0 | _ when reads(b) => 1 | _ => 2
fun seen (b: !box(int)): int = case+ b of Box(_) when writes(b) => 1 | _ => 2
fun seen (b: !box(int), other: !box(int)): int = case+ b of Box(0) when writes(other) => 1 | _ => 2
fun seen (b: !box(int)): int = case+ b of Box(0) => 0 | _ when writes(b) => 1 | _ => 2 // error: linear-guard
fun seen (b: !box(box(int))): int =
  case+ b of Box(Box(0)) => 0 | Box(inner) when writes(inner) => 1 | _ => 2 // error: linear-guard

fun facts {n: int} (n: int(n)): Nat = case+ n of _ when n < 0 => ~n | _ => n
fun facts {n: int} (n: int(n), b: bool): Nat =
  case+ b of true when n < 0 => ~n | _ => n // error: index-unproved
