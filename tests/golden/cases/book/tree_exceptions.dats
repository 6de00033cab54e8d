// Exceptions that cut walks over trees short.
#include "share/atspre_staload.hats"
datatype tree(a:t@ype) = E of () | B of (tree(a), a, tree(a))
exception Empty
exception Unequal of (int, int)
fun{a:t@ype} perfect(t: tree(a)): bool = let
  fun height(t: tree(a)): int =
    case+ t of
    | E() => 0
    | B(l, _, r) => let
        val hl = height l and hr = height r
      in if hl = hr then hl + 1 else $raise Unequal(hl, hr) end
in
  try let val _ = height(t) in true end with ~Unequal(_, _) => false
end
fun{a:t@ype} least(t: tree a): a =
  case+ t of B(E(), x, _) => x | B(l, _, _) => least<a>(l) | E() => $raise Empty()
fun product(t: tree(int)): int = let
  exception Zero of ()
  fun aux(t: tree(int)): int =
    case+ t of E() => 1 | B(_, 0, _) => $raise Zero | B(l, x, r) => aux(l) * x * aux(r)
in try aux(t) with ~Zero() => 0 end
fun insert(t: tree(int), x0: int): tree(int) =
  case+ t of
  | E() => B(E, x0, E)
  | B(l, x, r) when x0 < x => B(insert(l, x0), x, r)
  | B(l, x, r) when x0 > x => B(l, x, insert(r, x0))
  | B _ => t
fun finally(work: () -<cloref1> int, cleanup: () -<cloref1> void): int = let
  val res = (try work() with exn => (cleanup(); $raise exn)): int
in cleanup(); res end
implement main0() = {
  val t = insert(insert(insert(E, 5), 3), 8)
  val () = println!(perfect<int>(t), " ", perfect<int>(insert(t, 9)))
  val () = println!(product(t), " ", product(insert(t, 0)))
  val n = (try finally(lam() => least<int>(E), lam() => print "cleanup ") with
    | ~Unequal _ => ~2
    | ~Empty() => ~1): int
  val () = println!(n)
  val () = try ignoret(option_unsome_exn<int>(None())) with ~NotSomeExn() => println!("none")
}
