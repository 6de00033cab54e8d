// Allocation: N numbers go into a persistent skew heap, and come out in order.

datatype heap = Empty of () | Heap of (int, heap, heap)

fun merge (one: heap, other: heap): heap =
  case+ (one, other) of
  | (Empty(), _) => other
  | (_, Empty()) => one
  | (Heap(x, left, right), Heap(y, other_left, other_right)) =>
    if x <= y then Heap(x, merge(right, other), left)
    else Heap(y, merge(other_right, one), other_left)

fun fill (heap: heap, seed: int, n: int): heap =
  if n = 0 then heap
  else fill(merge(heap, Heap(seed, Empty(), Empty())), (seed * 171 + 11) % 30269, n - 1)

fun digest (heap: heap, sum: int): int =
  case+ heap of
  | Empty() => sum
  | Heap(x, left, right) => digest(merge(left, right), (sum * 31 + x) % 1000003)

fn run (n: int): void = println!(digest(fill(Empty(), 1, n), 0))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
