// Sorts 10,000 numbers N times in the library's order, and as often by a closure.

#include "share/atspre_staload_libats_ML.hats"

fun numbers (n: int, seed: int, done: List0(int)): List0(int) =
  if n > 0 then numbers(n - 1, (seed * 171 + 11) % 30269, list_cons(seed, done)) else done

fn round (xs: List0(int)): int = let
  val rising = list_vt2t(list_mergesort<int>(xs))
  val falling = list0_mergesort<int>(g0ofg1_list(xs), lam (x, y) => compare(y, x))
in
  list0_head_exn<int>(falling) - list_head_exn<int>(rising)
end

fn run (n: int): void = let
  val xs = numbers(10000, 1, list_nil())
in
  println!(int_foldleft_cloref<int>(n, 0, lam (sum, _) => sum + round(xs)))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
