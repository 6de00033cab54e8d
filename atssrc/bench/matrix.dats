// Nested loops over arrays with checked subscripts: squares an N by N matrix.

fn run (n: int): void = let
  val size = g0int2uint_int_size(n * n)
  val a = arrszref_make_elt<int>(size, 0)
  val product = arrszref_make_elt<int>(size, 0)
  var i: int
  var j: int
  var k: int
in
  for (i := 0; i < n * n; i := i + 1) a[i] := i % 10;
  for (i := 0; i < n; i := i + 1)
    for (j := 0; j < n; j := j + 1) let
      var sum: int = 0
    in
      for (k := 0; k < n; k := k + 1) sum := sum + a[i * n + k] * a[k * n + j];
      product[i * n + j] := sum
    end;
  println!(product[n * n - 1])
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
