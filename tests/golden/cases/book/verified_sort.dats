// Insertion sort against an abstract specification.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"
datasort seq = snil of () | scons of (int, seq)
abst@ype elt(a:t@ype, x:int) = a
datatype glist(a:t@ype+, seq) =
| gnil(a, snil) of ()
| {x:int}{xs:seq} gcons(a, scons(x, xs)) of (elt(a, x), glist(a, xs))
absprop ORD(xs: seq)
absprop PERM(xs: seq, ys: seq)
absprop INS(x: int, xs: seq, ys: seq)
propdef SORT(xs: seq, ys: seq) = (ORD(ys), PERM(xs, ys))
extern prfun sort_nil(): SORT(snil, snil)
extern prfun ord_tail{x:int}{xs:seq}(ORD(scons(x, xs))): ORD(xs)
extern praxi ins_nil{x:int}(): INS(x, snil, scons(x, snil))
extern praxi ins_here{x,y:int | x <= y}{ys:seq}(ORD(scons(y, ys))): INS(x, scons(y, ys), scons(x, scons(y, ys)))
extern praxi ins_later{x,y:int | x > y}{ys,zs:seq}(ORD(scons(y, ys)), INS(x, ys, zs)): INS(x, scons(y, ys), scons(y, zs))
extern praxi sort_cons{x:int}{xs,ys,zs:seq}(SORT(xs, ys), INS(x, ys, zs)): SORT(scons(x, xs), zs)
typedef lte(a:t@ype) = {x,y:int} (elt(a, x), elt(a, y)) -> bool(x <= y)
extern fun{a:t@ype} insort{xs:seq}(xs: glist(a, xs), lte: lte(a)): [ys:seq] (SORT(xs, ys) | glist(a, ys))
implement{a} insort(xs, lte) = let
  fun ins{x:int}{ys:seq} .<ys>.
    (ord: ORD(ys) | x: elt(a, x), ys: glist(a, ys)): [zs:seq] (INS(x, ys, zs) | glist(a, zs)) =
    case+ ys of
    | gnil() => (ins_nil() | gcons(x, gnil))
    | gcons(y, ys1) =>
      if x \lte y then (ins_here(ord) | gcons(x, ys))
      else let
        val [zs:seq] (pf | zs) = ins(ord_tail(ord) | x, ys1)
      in #[.. | (ins_later(ord, pf) | gcons(y, zs))] end
in
  case+ xs of
  | gnil() => (sort_nil() | gnil())
  | gcons(x, xs) => let
      val (pf1 | ys) = insort<a>(xs, lte)
      val (pf2 | zs) = ins(pf1.0 | x, ys)
    in (sort_cons(pf1, pf2) | zs) end
end
local
assume elt(a:t@ype, x:int) = a
in
fn{a:t@ype} wrap(x: a): [x:int] elt(a, x) = #[0 | x]
fn{a:t@ype} unwrap{x:int}(x: elt(a, x)): a = x
end
extern castfn to_glist{a:t@ype}(List(a)): [xs:seq] glist(a, xs)
extern castfn of_glist{a:t@ype}{xs:seq}(glist(a, xs)): List0(a)
implement main0() = let
  val xs = to_glist{int}($list{int}(3, 1, 4, 1, 5, 9, 2, 6))
  fn le{x,y:int}(x: elt(int, x), y: elt(int, y)): bool(x <= y) =
    $UN.cast{bool(x <= y)}(unwrap<int>(x) <= unwrap<int>(y))
  val (_ | ys) = insort<int>(xs, le)
in
  println!(of_glist{int}(ys))
end
