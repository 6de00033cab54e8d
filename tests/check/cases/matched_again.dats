datavtype tree = Leaf of () | Fork of (tree, int, tree)
fun size (t: !tree): int = case+ t of Leaf() => 0 | Fork(l, _, r) => size(l) + 1 + size(r)
fun fell (t: tree): void = case+ t of ~Leaf() => () | ~Fork(l, _, r) => (fell(l); fell(r))
fun prune (t: !tree): bool =
  case+ t of Leaf() => false | @Fork(l, _, _) => (fell(l); l := Leaf(); fold@(t); true)

fun looks (t: !tree): int = let
  val- Fork(l, _, _) = t
  val- Fork(Fork(_, x, _), y, _) = t
in
  case+ t of Leaf() => size(l) | Fork _ => x + y + size(l)
end

fun renames (t: !tree): int =
  let val- Fork(l, _, _) = t val- Fork(m, _, _) = t in size(l) end // error: linear-outlives
fun renames (t: !tree): int =
  let val- Fork(l, _, _) = t val whole = t in size(l) end // error: linear-outlives
fun opens (t: !tree): int =
  let val- Fork(l, _, _) = t val- @Fork(_, _, _) = t in fold@(t); size(l) end // error: linear-outlives
fun frees (t: tree): int = let
  val- Fork(l, _, _) = t
  val- ~Fork(a, _, b) = t
in
  fell(a); fell(b); size(l) // error: linear-outlives
end
fun guards (t: !tree): int = let
  val- Fork(l, _, _) = t
in
  case+ t of
  | Fork(Fork(Fork _, _, _), _, _) when prune(l) => 1 // error: linear-guard
  | _ => 0
end
fun half_open (t: !tree): int = let
  val- Fork(l, _, _) = t
  val- @Fork(a, _, _) = l // error: linear-unfolded
  val () = fell(a)
in
  case+ t of Fork(Fork(Fork(_, x, _), _, _), _, _) => x | _ => 0
end
