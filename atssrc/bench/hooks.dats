// Templates and hooks: folds a list of 1,000 numbers and walks a range, N times.

fn weighted (numbers: List(int), k: int): int = let
  implement list_foldleft$fopr<int><int> (sum, x) = sum + x * k
in
  list_foldleft<int><int>(numbers, 0)
end

fn multiples (k: int): int = let
  implement intrange_foreach$fwork<int> (i, found) = if i % k = 0 then found := found + 1
  var found: int = 0
  val _ = intrange_foreach_env<int>(0, 1000, found)
in
  found
end

fn run (n: int): void = let
  val numbers = list_vt2t(list_make_intrange(0, 1000))
  fun rounds (k: int, sum: int): int =
    if k > n then sum else rounds(k + 1, sum + weighted(numbers, k) + multiples(k))
in
  println!(rounds(1, 0))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
