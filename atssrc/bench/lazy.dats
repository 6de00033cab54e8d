// A pipeline of streams that remember their items: filters, maps and folds N numbers.

fun between (i: int, n: int): stream(int) =
  $delay(if i < n then stream_cons(i, between(i + 1, n)) else stream_nil())

fn run (n: int): void = let
  val kept = stream_filter_cloref<int>(between(0, n), lam x => x % 3 != 0)
  val squares = stream_map_cloref<int><int>(kept, lam x => x * x % 1009)
in
  println!(stream_foldleft_cloref<int><int>(squares, 0, lam (sum, x) => sum + x))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
