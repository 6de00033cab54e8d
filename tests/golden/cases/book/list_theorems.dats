// Theorems on static lists, and the programs that use them.
#include "share/atspre_staload.hats"
datasort ints = inil of () | icons of (int, ints)
dataprop LEN(ints, int) =
| LENnil(inil, 0) of ()
| {x:int}{xs:ints}{n:nat} LENcons(icons(x, xs), n+1) of LEN(xs, n)
dataprop APP(ints, ints, ints) =
| {ys:ints} APPnil(inil, ys, ys)
| {x:int}{xs,ys,zs:ints} APPcons(icons(x, xs), ys, icons(x, zs)) of APP(xs, ys, zs)
dataprop REVAPP(ints, ints, ints) =
| {ys:ints} REVnil(inil(), ys, ys)
| {x:int}{xs,ys,zs:ints} REVcons(icons(x, xs), ys, zs) of REVAPP(xs, icons(x, ys), zs)
propdef REV(xs: ints, ys: ints) = REVAPP(xs, inil, ys)
dataprop NTH(int, ints, int) =
| {x:int}{xs:ints} NTHbas(x, icons(x, xs), 0)
| {x,y:int}{xs:ints}{i:nat} NTHind(x, icons(y, xs), i+1) of NTH(x, xs, i)
extern prfun app_len{xs,ys,zs:ints}{m,n:nat}(APP(xs, ys, zs), LEN(xs, m), LEN(ys, n)): LEN(zs, m+n)
primplmnt app_len(pf, l1, l2) = aux(pf, l1, l2) where {
  prfun aux{xs,ys,zs:ints}{m,n:nat} .<xs>.
    (pf: APP(xs, ys, zs), l1: LEN(xs, m), l2: LEN(ys, n)): LEN(zs, m+n) =
    case+ pf of
    | APPnil() => let prval LENnil() = l1 in l2 end
    | APPcons(pf) => let prval LENcons(l1) = l1 in LENcons(aux(pf, l1, l2)) end
}
prfun rev_len{xs,ys,zs:ints}{m,n:nat} .<m>.
  (pf: REVAPP(xs, ys, zs), l1: LEN(xs, m), l2: LEN(ys, n)): LEN(zs, m+n) =
  case+ (pf, l1) of
  | (REVnil(), LENnil()) => l2
  | (REVcons(pf), LENcons(l1)) => rev_len(pf, l1, LENcons(l2))
prfun rev_back{xs,ys,zs,ws:ints} .<xs>. (p: REVAPP(xs, ys, zs), q: REVAPP(ys, xs, ws)): REV(zs, ws) =
  case+ p of REVnil() => q | REVcons(p) => rev_back(p, REVcons(q))
prfun nth_bound{x:int}{xs:ints}{i,n:int} .<xs>. (p: NTH(x, xs, i), l: LEN(xs, n)): [0 <= i; i < n] void = let
  prval LENcons(l1) = (case+ p of NTHbas() => l | NTHind _ => l): [y:int;ys:ints] LEN(icons(y, ys), n)
in
  case+ p of
  | NTHbas() => ()
  | NTHind(p1) => let prval LENcons(l1) = l in nth_bound(p1, l1) end
end
datatype Ints(ints) = Nil(inil) | {x:int}{xs:ints} Cons(icons(x, xs)) of (int(x), Ints(xs))
infixr 40 :::
#define ::: Cons
fun append{xs,ys:ints} .<xs>. (xs: Ints xs, ys: Ints ys):<> [zs:ints] (APP(xs, ys, zs) | Ints zs) =
  case+ xs of
  | Nil() => (APPnil | ys)
  | x ::: xs => let val (pf | zs) = append(xs, ys) in (APPcons pf | x ::: zs) end
fun revapp{xs,ys:ints} .<xs>. (xs: Ints xs, ys: Ints ys):<> [zs:ints] (REVAPP(xs, ys, zs) | Ints zs) =
  case+ xs of
  | Nil() => (REVnil | ys)
  | x ::: xs => let val (pf | zs) = revapp(xs, x ::: ys) in (REVcons pf | zs) end
fun nth{xs:ints}{n,i:nat | i < n} .<i>. (pf: LEN(xs, n) | xs: Ints xs, i: int i):<> [x:int] (NTH(x, xs, i) | int x) = let
  prval LENcons(pf1) = pf
  val+x ::: xs1 = xs
in
  if i = 0 then (NTHbas | x) else let val (p | y) = nth(pf1 | xs1, i-1) in (NTHind p | y) end
end
implement main0() = {
  prval two = LENcons(LENcons(LENnil)): LEN(icons(4, icons(7, inil)), 2)
  val xs = 4 ::: 7 ::: Nil
  val (pa | ys) = append(xs, xs)
  val (pr | zs) = revapp(ys, Nil)
  prval four = rev_len(pr, app_len(pa, two, two), LENnil)
  prval again = rev_back(pr, REVnil)
  val (p | x) = nth(four | zs, 3)
  prval () = nth_bound(p, four)
  val () = println!(x)
}
