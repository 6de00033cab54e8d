// Every linear value is consumed on every path.
#include "common.hats"

fun named (c: chan): void = use(c)
fun named (c: chan): void = () // error: linear-leak
fun unnamed (_: int): void = ()
fun unnamed (_: chan): void = () // error: linear-leak
fun unnamed (_: !chan): void = ()
fun server (): chan = channeg_create{cell}(llam (_) => ()) // error: linear-leak
extern fun declared (chan): void
implement declared (_) = () // error: linear-leak

fun wildcard (): void = let val _ = 1 in end
fun wildcard (): void = let val _ = make() in end // error: linear-leak
fun wildcard (c: chan): void = let val _ = c in use(c) end
fun in_tuple (): void = let val (_, c) = (1, make()) in use(c) end
fun in_tuple (): void = let val (n, _) = (1, make()) in end // error: linear-leak
fun in_field (p: pair): void = case+ p of ~Pair(_, c) => use(c)
fun in_field (p: pair): void = case+ p of ~Pair(n, _) => () // error: linear-leak
fun in_field (p: pair): void = case+ p of ~Pair _ => () // error: linear-leak
fun left_out (): void = let val @{c = c, ...} = @{n = 1, c = make()} in use(c) end
fun left_out (): void = let val @{n = n, ...} = @{n = 1, c = make()} in end // error: linear-leak
fun left_whole (): void = case+ Pair(1, make()) of Pair(_, c) => () // error: linear-leak
fun selected (): chan = (1, make()).1
fun selected (): int = (1, make()).0 // error: linear-leak
fun shadowed (c: chan): void = let val c = c in use(c) end
fun shadowed (c: chan): void = let val c = make() in use(c) end // error: linear-leak
fun lent_temporary (): bool = peek(make()) // error: linear-leak
fun generic {a: t0p} (x: a): void = ()
fun generic {a: vt0p} (x: a): void = () // error: linear-leak
fun forget {a: t0p} (x: a): void = ()
fun instance (): void = forget(make()) // error: linear-type-argument
fun as_place (x: chan?): void = ()
fun uninitialised (): void = as_place(make()) // error: linear-leak

fun branches (b: bool, c: chan): void = (if b then use(c) else use(c); ())
fun branches (b: bool, c: chan): void = (if b then use(c); ()) // error: linear-branches
fun branches (b: bool, c: chan): void = (if b then use(c) else $raise Oops(); ())
fun shortcut (b: bool, c: chan): bool = b && (use(c); true) // error: linear-branches

fun overwritten (): void = let var c = make() in use(c); c := make(); use(c) end
fun overwritten (): void = let var c = make() in c := make(); use(c) end // error: linear-leak

macdef once (x) = use(,(x))
macdef never (x) = ()
macdef twice (x) = (use(,(x)); use(,(x)))
fun macro (c: chan): void = once(c)
fun macro (c: chan): void = never(c) // error: linear-leak
fun macro (c: chan): void = twice(c) // error: linear-consumed

// Code that gives no value excuses nothing on the other paths.
fun stop (b: bool): void = let
  val fail = lam () => $raise Oops()
  val c = if b then fail() else make()
in
  use(c);
  use(c) // error: linear-consumed
end
fun stop (b: bool): int(1) = let
  val fail = lam () => $raise Oops()
  val n = if b then (case+ fail() of _ => 1) else 2
in
  n // error: index-unproved
end
