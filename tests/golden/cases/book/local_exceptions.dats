// Exceptions that carry a value of their function's own type.
#include "share/atspre_staload.hats"
datatype tree(a:t@ype) = Tip | Fork of (tree(a), a, tree(a))
fun{a:t@ype}
find(t: tree(a), p: a -<cloref1> bool): Option(a) = let
  exception Found of (a)
  fun walk(t: tree(a)): void =
    case+ t of
    | Tip() => ()
    | Fork(l, x, r) => (walk(l); if p(x) then $raise Found(x); walk(r))
in
  try (walk(t); None()) with ~Found(x) => Some(x)
end
fun
position{n:nat}(xs: list(int, n), x0: int): intBtw(~1, n) = let
  exception At of natLt(n)
  fun loop{i:nat | i <= n}(xs: list(int, n-i), i: int i): void =
    case+ xs of
    | list_nil() => ()
    | list_cons(x, xs) => if x = x0 then $raise At(i) else loop(xs, i+1)
in
  try (loop(xs, 0); ~1) with ~At(i) => i
end
implement main0() = {
  val xs = $list{int}(2, 3, 5, 7)
  val t = Fork{int}(Fork(Tip, 4, Tip), 5, Fork(Tip, 7, Tip))
  val-Some(x) = find<int>(t, lam(x) => position(xs, x) >= 0)
  val () = println!(x: int, " is at ", position(xs, x), ", and 6 at ", position(xs, 6))
}
