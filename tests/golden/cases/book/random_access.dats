// Random-access lists, and a nested datatype.
#include "share/atspre_staload.hats"
datatype
node(a:t@ype+, int(*depth*)) =
| One(a, 0) of (a)
| {d:nat} Two(a, d+1) of (node(a, d), node(a, d))
datatype
ralist(a:t@ype+, int(*depth*), int(*length*)) =
| {d:nat} RAnil(a, d, 0) of ()
| {d:nat}{n:pos} RAevn(a, d, n+n) of ralist(a, d+1, n)
| {d:nat}{n:nat} RAodd(a, d, n+n+1) of (node(a, d), ralist(a, d+1, n))
fun{a:t@ype}
cons{d:nat}{n:nat} .<n>.
(x: node(a, d), xs: ralist(a, d, n)):<> ralist(a, d, n+1) =
  case+ xs of
  | RAnil() => RAodd{a}{d}{0}(x, RAnil)
  | RAevn(xxs) => RAodd(x, xxs)
  | RAodd(y, xxs) => RAevn(cons<a>(Two(x, y), xxs))
fun{a:t@ype}
uncons{d:nat}{n:pos} .<n>.
(xs: ralist(a, d, n), x: &ptr? >> node(a, d)):<!wrt> ralist(a, d, n-1) =
  case+ xs of
  | RAevn(xxs) => let
      var xx: ptr
      val xxs = uncons<a>(xxs, xx)
      val+Two(l, r) = xx
      prval () = topize(xx)
    in x := l; RAodd(r, xxs) end
  | RAodd(y, xxs) => (x := y; case+ xxs of RAnil() => RAnil() | _ =>> RAevn(xxs))
fun{a:t@ype}
lookup{d:nat}{n:int}{i:nat | i < n} .<n>.
(xs: ralist(a, d, n), i: int i):<> node(a, d) = let
  fn pick{d:nat}(xx: node(a, d+1), left: bool):<> node(a, d) =
    let val+Two(l, r) = xx in if left then l else r end
in
  case+ xs of
  | RAevn(xxs) => let val h = half(i) in pick(lookup<a>(xxs, h), i = h+h) end
  | RAodd(x, xxs) =>
    if i = 0 then x else let val h = half(i-1) in pick(lookup<a>(xxs, h), i-1 = 2*h) end
end
datatype nest(a:type) = Flat of a | Deep of nest('(a, a))
fun depth{a:type}(x: nest(a)): int = case+ x of Flat _ => 0 | Deep(y) => 1 + depth{'(a, a)}(y)
implement main0() = {
  fun build{n:nat} .<n>. (n: int n): ralist(int, 0, n) =
    if n > 0 then cons<int>(One(n * 10), build(n-1)) else RAnil()
  var first: ptr
  val xs = uncons<int>(build(11), first)
  val+One(x) = first
  val+One(y) = lookup<int>(xs, 6)
  val () = println!(x, " ", y, " ", depth{string}(Deep(Flat{'(string, string)}('("a", "b")))))
}
