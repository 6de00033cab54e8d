// Folds and searches that are derived from one foreach.
#include "share/atspre_staload.hats"
extern fun{xs:t@ype}{x:t@ype} foreach(xs): void
extern fun{x:t@ype} foreach$work(x): void
extern fun{xs:t@ype}{x:t@ype}{r:t@ype} fold(xs, r): r
extern fun{x:t@ype}{r:t@ype} fold$step(r, x): r
extern fun{xs:t@ype}{x:t@ype} exists(xs): bool
extern fun{x:t@ype} exists$test(x): bool
extern fun{xs:t@ype}{x:t@ype} count(xs): int
implement{xs}{x}{r}
fold(xs, r0) = let
  val acc = ref<r>(r0)
  implement foreach$work<x>(x) = !acc := fold$step<x><r>(!acc, x)
in foreach<xs><x>(xs); !acc end
implement{xs}{x}
count(xs) = fold<xs><x><int>(xs, 0) where { implement fold$step<x><int>(n, _) = n + 1 }
exception Hit
implement{xs}{x}
exists(xs) = let
  implement foreach$work<x>(x) = if exists$test<x>(x) then $raise Hit()
in try (foreach<xs><x>(xs); false) with ~Hit() => true end
implement foreach<int><int>(n) = loop(0) where {
  fun loop(i: int): void = if i < n then (foreach$work<int>(i); loop(i+1))
}
datatype tree(a:t@ype) = Tip of () | Fork of (tree(a), a, tree(a))
implement(a) foreach<tree(a)><a>(t) = let
  fun walk(t: tree(a)): void =
    case+ t of Tip() => () | Fork(l, x, r) => (walk l; foreach$work<a>(x); walk r)
in walk(t) end
implement foreach<string><char>(s) = ignoret(string_foreach(g1ofg0(s))) where {
  implement(env) string_foreach$fwork<env>(c, env) = foreach$work<char>(c)
}
implement main0() = {
  val t = Fork{double}(Fork(Tip, 1.5, Tip), 2.5, Tip)
  val () = println!(count<int><int>(7), count<tree(double)><double>(t), count<string><char>("abc"))
  implement fold$step<double><double>(r, x) = r * x
  val () = println!(fold<tree(double)><double><double>(t, 2.0))
  implement exists$test<char>(c) = isdigit(c)
  val () = println!(exists<string><char>("r2d2"), " ", exists<string><char>("none"))
}
