// Flexible arrays as Braun trees.
#include "share/atspre_staload.hats"
datatype
braun(a:t@ype+, int) =
| E(a, 0) of ()
| {l,r:nat | r <= l; l <= r+1}
  B(a, l+r+1) of (a, braun(a, l), braun(a, r))
//
extern
fun{a:t@ype}
size{n:nat}(t: braun(INV(a), n)):<> int(n)
implement{a}
size(t) = let
  fun diff
  {l,r:nat | r <= l && l <= r+1} .<r>.
  (r: int r, t: braun(a, l)):<> int(l-r) =
    case+ t of
    | B(_, tl, tr) =>
      if r > 0 then let
        val r2 = half(r)
      in
        if r > r2 + r2 then diff(r2, tl) else diff(r2-1, tr)
      end else 1
    | E() => 0
  fun go{n:nat} .<n>. (t: braun(a, n)):<> int n =
    case+ t of
    | B(_, tl, tr) => let val r = go(tr) in 1 + 2*r + diff(r, tl) end
    | E() => 0
in
  go(t)
end
fun{a:t@ype}
push{n:nat} .<n>.
(x: a, t: braun(a, n)):<> braun(a, n+1) =
  case+ t of E() => B(x, E, E) | B(y, l, r) => B(x, push(y, r), l)
fun{a:t@ype}
pop{n:pos} .<n>.
(t: braun(a, n), x: &a? >> a):<!wrt> braun(a, n-1) = let
  val+B(y, l, r) = t
  val () = x := y
in
  case+ l of
  | E() => E()
  | B _ => let var z: a; val l = pop<a>(l, z) in B(z, r, l) end
end
fun{a:t@ype}
get{n,i:nat | i < n} .<n>.
(t: braun(INV(a), n), i: int i):<> a = let
  val+B(x, l, r) = t
in
  if i = 0 then x else let
    val i2 = i / 2
  in
    if i > 2*i2 then get(l, i2) else get(r, i2-1)
  end
end
fun{a:t@ype}
set{n:int} (t: braun(a, n), i: natLt(n), v: a): braun(a, n) = let
  val+B(x, l, r) = t
in
  ifcase
  | i = 0 => B(v, l, r)
  | i > 2*half(i) => B(x, set(l, half(i), v), r)
  | _(*else*) => B(x, l, set(r, half(i)-1, v))
end
overload [] with get
overload .size with size
implement main0() = {
  fun build{n:nat} .<n>. (n: int n): braun(int, n) =
    if n = 0 then E{int}() else push<int>(n*n, build(pred(n)))
  val t = build(10)
  val t = set<int>(t, 3, ~1)
  var x: int
  val u = pop<int>(t, x)
  val third = t[3]: int and last = u[8]: int
  val () = println!(x: int, " ", u.size(), " ", third, " ", last)
  val () = assertloc(size(t) = 10)
}
