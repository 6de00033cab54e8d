// Moving linear items between the nodes of a list.
#include "share/atspre_staload.hats"
datavtype chain(a:vt@ype+, int) =
| Stop(a, 0)
| {n:nat} Link(a, n+1) of (a, chain(a, n))
vtypedef chain0(a:vt@ype) = [n:nat] chain(a, n)
extern fun{a:vt@ype} before(x: &a, y: &a):<> bool
extern fun{a:vt@ype} release(x: a): void
fun{a:vt@ype} insert{n:nat} .<n>.
  (xs: &chain(a, n) >> chain(a, n+1), x0: &a >> a?!): void =
  case+ xs of
  | @Link(x, rest) =>
    if before<a>(x, x0) then let val () = insert<a>(rest, x0) in fold@(xs) end
    else let prval () = fold@(xs) in xs := Link{a}(x0, xs) end
  | Stop() => xs := Link{a}(x0, xs)
fun{a:vt@ype} sort{m,n:nat} .<m>. (xs: chain(a, m), ys: &chain(a, n) >> chain(a, m+n)): void =
  case+ xs of
  | @Link(x, rest) => let
      val () = insert<a>(ys, x)
      val rest = rest
    in free@{a}{0}(xs); sort<a>(rest, ys) end
  | ~Stop() => ()
fun{a:vt@ype} drain(xs: chain0(a)): void =
  case+ xs of ~Link(x, xs) => (release<a>(x); drain<a>(xs)) | ~Stop() => ()
fun{a:t@ype} keep{n:nat} .<n>.
  (xs: &chain(a, n) >> chain(a, k), p: a -<cloref1> bool): #[k:nat | k <= n] void =
  case+ xs of
  | @Link(x, rest) =>
    if p(x) then (keep<a>(rest, p); fold@(xs))
    else let val rest = rest in free@{a}{0}(xs); xs := rest; keep<a>(xs, p) end
  | Stop() => ()
fun{a:vt@ype} size{n:nat}(xs: !chain(a, n)): int(n) = let
  val ys = xs
  val n = (case+ ys of Link(_, zs) => 1 + size<a>(zs) | Stop() => 0): int(n)
  prval () = xs := ys
in n end
vtypedef word = List0_vt(char)
implement before<word>(x, y) = length(x) < length(y)
implement release<word>(w) = let val s = string_make_list_vt($UNSAFE.castvwtp0{List0_vt(charNZ)}(w)) in print!(s, " "); free(s) end
implement release<int>(i) = print!(i, " ")
fn word(s: string): word = let
  val s = g1ofg0(s); prval () = lemma_string_param(s)
in string_explode(s) end
implement main0() = {
  var sorted: chain0(word) = Stop()
  val () = sort<word>(Link(word "three", Link(word "to", Link(word "four", Link(word "I", Stop)))), sorted)
  val () = print!(size<word>(sorted), ": ")
  val () = drain<word>(sorted)
  var numbers = Link{int}(1, Link(2, Link(3, Link(4, Stop))))
  val () = keep<int>(numbers, lam x => x != 3)
  val () = (drain<int>(numbers); print_newline())
}
