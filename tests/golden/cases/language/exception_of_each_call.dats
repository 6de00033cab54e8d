// An exception that names its function's variable is not caught by another call of that function.
fun run {a: t@ype} (own: a, depth: int, outer: () -<cloref1> void): a = let
  exception Done of (a)
  fn leave (): void = $raise Done(own)
in
  try
    (if depth = 0 then outer() else print(run{int}(7, depth - 1, leave))); own
  with ~Done(x) => (println!("caught at depth ", depth); x)
end

implement main0 () = println!(run{string}("outermost", 1, lam () => ()))
