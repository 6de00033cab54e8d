// A body that the program gives to a library function need not keep a list's nodes.
implement(env) list_vt_foreach$fwork<int><env> (x, env) = ()

fun stale (xs: !list_vt(int, 2)): int = let
  val+ list_vt_cons(_, tail) = xs
in
  list_vt_foreach<int>(xs); // error: linear-outlives
  list_vt_length(tail)
end

implement list_vt_foreach<int> (xs) = case+ xs of
  | list_vt_nil() => ()
  | @list_vt_cons(_, tail) => (tail := list_vt_reverse<int>(tail); fold@(xs))
