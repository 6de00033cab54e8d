// Closures and lists: maps, filters and folds a list of 1,000 numbers, N times.

#include "share/atspre_staload_libats_ML.hats"

fn round (numbers: list0(int), k: int): int = let
  val scaled = list0_map<int><int>(numbers, lam x => x * k + 1)
  val kept = list0_filter<int>(scaled, lam x => x % 3 != 0)
in
  list0_foldleft<int><int>(kept, 0, lam (sum, x) => sum + x)
end

fn run (n: int): void = let
  val numbers = list0_make_intrange(0, 1000)
in
  println!(int_foldleft_cloref<int>(n, 0, lam (sum, k) => sum + round(numbers, k)))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
