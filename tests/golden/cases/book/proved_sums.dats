// Sums and powers that are computed together with their proofs.
#include "share/atspre_staload.hats"
dataprop
SUM(int, int) =
| SUM0(0, 0)
| {n:nat}{s:int} SUM1(n+1, s+n+1) of SUM(n, s)
dataprop
POW(int, int, int) =
| {b:int} POW0(b, 0, 1) of ()
| {b:int}{n:nat}{p,q:int} POW1(b, n+1, q) of (POW(b, n, p), MUL(b, p, q))
prfun
sum_total{n:nat} .<n>. (): [s:nat] SUM(n, s) =
  sif n > 0 then SUM1(sum_total{n-1}()) else SUM0()
prfun
sum_unique{n:nat}{s1,s2:int} .<n>.
(p1: SUM(n, s1), p2: SUM(n, s2)): [s1==s2] void =
  case+ (p1, p2) of
  | (SUM0(), SUM0()) => ()
  | (SUM1(p1), SUM1(p2)) => sum_unique(p1, p2)
extern
prfun
closed_form{n:nat}{s:int}(SUM(n, s)): MUL(n, n+1, 2*s)
primplement
closed_form(pf) = let
  prfun aux{n:nat}{s:int} .<n>. (pf: SUM(n, s)): MUL(n, n+1, 2*s) =
    case+ pf of
    | SUM0() => MULbas()
    | SUM1(pf1) => let
        prval pf2 = mul_commute(aux(pf1)) // n*(n-1)
        prval pf3 = MULind(MULind(mul_commute(pf2)))
      in
        mul_commute(pf3)
      end
in
  aux(pf)
end
prfun pow_unique{b:int}{n:nat}{p,q:int} .<n>.
  (x: POW(b, n, p), y: POW(b, n, q)): EQINT(p, q) =
  sif n == 0 then let
    prval POW0() = x and POW0() = y in eqint_make{p,q}()
  end else let
    prval POW1(x1, m1) = x
    prval POW1(y1, m2) = y
    prval EQINT() = pow_unique(x1, y1)
    prval () = mul_isfun(m1, m2)
  in EQINT() end
fun sum{n:nat}(n: int n): [s:int] (SUM(n, s) | int s) = let
  fun loop{i:nat | i <= n}{s:int} .<n-i>.
    (pf: SUM(i, s) | i: int i, s: int s):<cloref> [s:int] (SUM(n, s) | int s) =
    if i < n then loop(SUM1(pf) | i+1, s+i+1) else (pf | s)
in
  loop(SUM0 | 0, 0)
end
fun power{b:int}{n:nat} .<n>. (b: int b, n: int n):<> [p:int] (POW(b, n, p) | int p) =
  if n > 0 then let
    val (pf1 | p) = power(b, n-1)
    val (pfmul | q) = g1int_mul2(b, p)
  in (POW1(pf1, pfmul) | q) end
  else (POW0() | 1)
absprop TRI(int, int)
extern praxi tri_base(): TRI(0, 0)
extern praxi tri_step{n:pos}{t:int}(TRI(n-1, t)): TRI(n, t+n)
fun tri{n:nat} .<n>. (n: int(n)):<> [t:int] (TRI(n, t) | int(t)) =
  if n = 0 then (tri_base() | 0)
  else let val (pf | t) = tri(n-1) in (tri_step{n}(pf) | t + n) end
implement main0() = {
  val [s:int] (pf | s) = sum(100)
  prval pfmul = closed_form(pf)
  prval () = mul_elim(pfmul)
  val check: int(5050) = s
  val (_ | p) = power(3, 9)
  val () = println!(check, " ", p, " ", (tri(12)).1)
  val r = power(2, 5)
  val () = println!(r.1)
}
