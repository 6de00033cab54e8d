// The ML library's matrices, with checked subscripts: squares an N by N matrix.

#include "share/atspre_staload_libats_ML.hats"

fn run (n: int): void = let
  val a = matrix0_make_elt<int>(n, n, 0)
  val product = matrix0_make_elt<int>(n, n, 0)
  fun dot (i: int, j: int, k: int, sum: int): int =
    if k < n then dot(i, j, k + 1, sum + a[i, k] * a[k, j]) else sum
in
  n.foreach()(lam i => n.foreach()(lam j => a[i, j] := (i * n + j) % 10));
  n.foreach()(lam i => n.foreach()(lam j => product[i, j] := dot(i, j, 0, 0)));
  println!(product[n - 1, n - 1])
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
