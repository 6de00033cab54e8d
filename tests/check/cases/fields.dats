// Patterns that name the fields of a linear value, and leave it whole.
#include "common.hats"

fun finish (p: pair): void = case+ p of ~Pair(_, c) => use(c)

fun before_owner (p: pair): void = case+ p of Pair(_, c) => (ignoret(peek(c)); finish(p))
fun after_owner (p: pair): bool = case+ p of Pair(_, c) => (finish(p); peek(c)) // error: linear-outlives
fun taken (p: !pair): void = case+ p of Pair(_, c) => use(c) // error: linear-borrowed
fun freed (p: !pair): void = case+ p of ~Pair(_, c) => use(c) // error: linear-borrowed
fun advanced (p: !pair): int = case+ p of Pair(_, c) => channeg_send(c) // error: protocol-mismatch
fun inner (b: box(pair)): void = case+ b of ~Box(~Pair(_, c)) => use(c)
fun inner (b: !box(pair)): void = case+ b of Box(~Pair(_, c)) => use(c) // error: linear-borrowed
fun named_twice (p: !pair): bool = let
  val Pair(_, a) = p
  val Pair(_, b) = p
in
  peek(b) && peek(a) // error: linear-outlives
end
fun side_by_side (p: !pair, q: !pair): bool = case+ (p, q) of (Pair(_, a), Pair(_, b)) => peek(a)
fun side_by_side (p: !pair): bool = case+ (p, p) of (_, _) => true // error: linear-borrowed
fun whole_and_part (p: pair): void = case+ p of q as Pair(_, c) => finish(q)
fun whole_and_part (p: pair): void = case+ p of q as ~Pair(_, c) => use(c)
fun whole_and_part (p: pair): void =
  case+ p of q as ~Pair(_, c) => (use(c); finish(q)) // error: linear-consumed
fun plain (xs: list0(int)): int = case+ xs of list0_cons(x, _) => x | _ => 0
fun plain (xs: list0(int)): int = case+ xs of ~list0_cons(x, _) => x | _ => 0 // error: linear-pattern

// The library may read a list whose tail has a name, if that tail is as it was.
fun grow {n: pos} (xs: !list_vt(int, n) >> list_vt(int, n + 1)): void =
  let val @list_vt_cons(_, rest) = xs in rest := list_vt_cons(0, rest); fold@(xs) end
fun shrink {n: pos} (xs: !list_vt(int, n + 1) >> list_vt(int, n)): void = let
  val @list_vt_cons(_, rest) = xs
  val ~list_vt_cons(_, shorter) = rest
in
  rest := shorter; fold@(xs)
end
fun lengths (xs: !list_vt(int, 3)): int(5) =
  let val list_vt_cons(_, rest) = xs in list_vt_length(xs) + list_vt_length(rest) end
fun lengths (xs: !list_vt(int, 3)): int(3) = let
  val list_vt_cons(_, rest) = xs
  val () = grow(rest) // error: index-unproved
  val three = list_vt_length(xs)
in
  shrink(rest); three // error: linear-outlives
end
fun replaced (xs: !list_vt(box(int), 1)): int = let
  val list_vt_cons(first, _) = xs
  val () = list_vt_foreach_cloref<box(int)>(xs, lam x => let val ~Box(_) = x in x := Box(1) end)
  val Box(n) = first // error: linear-outlives
in
  n
end

fun in_place (p: !pair): void = let val @Pair(n, _) = p in n := n + 1; fold@(p) end
fun in_place (p: pair): void = let val @Pair(n, _) = p in n := n + 1 end // error: linear-unfolded
fun in_place (p: pair): void = let val @Pair(_, _) = p in finish(p) end // error: linear-unfolded
fun in_place (p: !pair): void = fold@(p) // error: linear-unfolded
fun hollow (p: !pair): void = let val @Pair(_, c) = p in use(c); c := make(); fold@(p) end
fun hollow (p: !pair): void = let val @Pair(_, c) = p in use(c); fold@(p) end // error: linear-consumed
fun release (p: pair): void = let val @Pair(_, c) = p in use(c); free@(p) end
fun release (p: pair): void = let val @Pair(_, c) = p in free@(p) end // error: linear-leak
fun release (p: !pair): void = let val @Pair(_, c) = p in use(c); free@(p) end // error: linear-borrowed
fun after_fold (p: !pair): void =
  let val @Pair(n, _) = p in fold@(p); n := 2 end // error: linear-outlives
fun after_free (p: pair): void =
  let val @Pair(_, c) = p in use(c); free@(p); c := make() end // error: linear-outlives
fun nameless (): void = let val @Box(_) = Box(1) in end // error: linear-pattern
fun nested (b: !box(box(int))): void =
  let val @Box(inner as @Box(n)) = b in n := 2; fold@(inner); fold@(b) end
fun nested (b: !box(list(int, 1))): void =
  let val @Box(xs as @list_cons(n, _)) = b in n := 2; fold@(b) end // error: linear-pattern
fun later (): pair = let val p = Pair(1, _) val Pair(_, c) = p in c := make(); fold@(p); p end
fun later (): pair = Pair(1, _) // error: linear-unfolded
fun blank (): int = _ // error: type-not-value
