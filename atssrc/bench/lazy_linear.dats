// A pipeline of linear streams: filters, maps and folds N numbers.

fun between (i: int, n: int): stream_vt(int) =
  $ldelay(if i < n then stream_vt_cons(i, between(i + 1, n)) else stream_vt_nil())

fn run (n: int): void = let
  val kept = stream_vt_filter_fun<int>(between(0, n), lam x => x % 3 != 0)
  val squares = stream_vt_map_fun<int><int>(kept, lam x => x * x % 1009)
in
  println!(stream_vt_foldleft_fun<int><int>(squares, 0, lam (sum, x) => sum + x))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
