// The name of a list's tail outlasts a library call only if that cannot change the tail's type.
#include "./common.hats"
vtypedef one = list_vt(int, 1)

fun same_type (xs: !list_vt(Nat, 2)): int = let
  val+ list_vt_cons(_, tail) = xs
in
  list_vt_set_at<Nat>(xs, 1, 5); list_vt_length(tail)
end

fun wider (xs: list_vt(Nat, 2)): void = let
  val+ list_vt_cons(_, tail) = xs
in
  list_vt_set_at<int>(xs, 1, ~5);
  println!(list_vt_length(tail)); // error: linear-outlives
  list_vt_free(xs)
end

fun widened_first (xs: list_vt(Nat, 2)): void = let
  val+ list_vt_cons(_, tail) = xs
in
  println!(list_vt_length<int>(xs)); list_vt_set_at<int>(xs, 1, ~5);
  println!(list_vt_length(tail)); // error: linear-outlives
  list_vt_free(xs)
end

fun item (xs: !list_vt(one, 1), other: &one): int = let
  val+ list_vt_cons(head, _) = xs
in
  list_vt_exch_at<one>(xs, 0, other);
  list_vt_length(head) // error: linear-outlives
end

fun handler (xs: list_vt(one, 2)): void = let
  val+ list_vt_cons(_, tail) = xs
in
  try (list_vt_foreach_cloref<one>(xs, lam x => $raise Oops()); $raise Oops())
  with ~Oops() => println!(list_vt_length(tail)) // error: linear-outlives
end
