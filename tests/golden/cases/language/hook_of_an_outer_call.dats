// The inner call has another n, so the outer call's hook for int(n) would give it a false index.
extern fun {a: t@ype} pick (x: a): a
implement {a} pick (x) = x
extern fun {} go {n: nat} (n: int(n)): void
extern fun {} next {n: nat} (n: int(n)): void
implement {} go {n} (n) = let
  val same = pick<int(n)>(n)
  val () = println!(n, " ", same)
  implement pick<int(n)> (x) = n
in
  next<>(n + 1)
end
implement {} next (n) = let
  implement next<> (n) = ()
in go<>(n) end
implement main0 () = go<>(2)
