// Folds over a string of 9,000 letters, N times, for a checksum.

#include "share/atspre_staload_libats_ML.hats"

fn checksum (text: string, start: int): int =
  string_foldleft<int>(text, start, lam (sum, c) => (sum * 31 + char2int0(c)) % 65521)

fn run (n: int): void = let
  val text = 200 * "The quick brown fox jumps over the lazy dog. "
in
  println!(int_foldleft_cloref<int>(n, 0, lam (sum, _) => checksum(text, sum)))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
