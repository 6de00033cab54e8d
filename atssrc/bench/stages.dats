// A pipeline from the library: N numbers pass through a map and a filter, each in its own thread.

fun numbers (out: chpos(sspush(int)), i: int, n: int): void =
  if i < n then (sspush_put(out, i); numbers(out, i + 1, n)) else sspush_finish(out)

fn run (n: int): void = let
  val all = channeg_create{sspush(int)}(llam (out) => numbers(out, 0, n))
  val tripled = sspush_map{int, int}(all, lam (x) => 3 * x)
  val even = sspush_filter{int}(tripled, lam (x) => x % 2 = 0)
in
  println!(sspush_fold{int, int}(even, 0, lam (total, x) => total + x))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
