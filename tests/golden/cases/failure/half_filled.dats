// A callee that fills a record field by field leaves the caller's other fields as they were.
exception Stop of ()
typedef shape = @(int, @(int, int))

fn fill (p: &shape? >> shape, stop: bool): void =
  (p.0 := 7; (if stop then $raise Stop()); p.1 := @(8, 9))

implement main0 () = let
  var fresh: shape
  var used: shape = @(1, @(2, 3))
in
  fill(fresh, false); println!(fresh.0, (fresh.1).1);
  try fill(used, true) with ~Stop() => println!((used.1).0 + (used.1).1)
end
