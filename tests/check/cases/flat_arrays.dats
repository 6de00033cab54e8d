typedef vector (a: t@ype, n: int) = @[a][n]
typedef buffer = @{size= int, items= @[char][4]}
typedef lists = @[List_vt(int)][2] // error: linear-type-argument
abst@ype hidden
assume hidden = @[int][2] // error: linear-type-argument
datatype shared = Shared of @[int][2] // error: linear-type-argument

fun first {n: pos} (xs: &vector(int, n)): int = xs[0]
fun beyond {n: nat} (xs: &vector(int, n)): int = xs[0] // error: index-unproved
fun both (xs: &vector(int, 2), ys: &vector(int, 2)): void = xs[0] := ys[1]
fun last (b: &buffer): char = b.items[3]

fun dropped (): int = let var xs = @[int](1, 2) in first(xs) end
fun dropped (): char = let var b = @{size= 0, items= @[char][4]('a')} in last(b) end
fun kept (x: List_vt(int)): void = let var xs = @[List_vt(int)](x) in end // error: linear-leak
fun too_many (): void = let var xs = @[int][1](1, 2) in end // error: index-unproved
fun negative (n: int): void = let var xs = @[int][~1](0) in end // error: index-unproved
fun blank (): int = let var xs = @[int][2]() in first(xs) end // error: linear-uninitialised
fun blank (): int = let var xs: @[int][2] in first(xs) end // error: linear-uninitialised

fun copied (): int = let var xs = @[int](1) var ys = xs in xs[0] end // error: linear-consumed
fun twice (): void = let var xs = @[int](1, 2) in both(xs, xs) end // error: linear-borrowed
fun rows (): void = let var xs = @[@[int][1]][2](@[int](1)) in end // error: linear-type-argument
fun captured (): int = let var xs = @[int](1) fn f (): int = xs[0] in f() end // error: linear-capture
fun looped (): void = let
  var xs = @[int](1)
in
  while (true) let val ys = xs in end // error: linear-consumed
end
fun widened (): Nat = let
  var xs = @[Nat](1)
  fn spoil (xs: &vector(int, 1)): void = xs[0] := ~1
in
  spoil(xs); xs[0] // error: type-mismatch
end

fun stored (ch: chneg(nil)): void = let var xs = @[chneg(nil)](ch) in end // error: linear-channel-stored, linear-leak
