// Lists whose types give their lengths: two sorts, zip, concat and transpose.
#include "share/atspre_staload.hats"
#define nil list_nil
#define :: list_cons
#define cons list_cons
typedef lte(a:t@ype) = (a, a) -> bool
fun{a:t@ype} merge{m,n:nat} .<m+n>. (xs: list(INV(a), m), ys: list(a, n), lte: lte a): list(a, m+n) =
  case+ xs of
  | x :: xs1 => (case+ ys of
    | y :: ys1 => if x \lte y then x :: merge(xs1, ys, lte) else cons{a}(y, merge<a>(xs, ys1, lte))
    | nil() => xs)
  | nil() => ys
fun{a:t@ype} mergesort{n:nat}(xs: list(INV(a), n), lte: lte a): list(a, n) = let
  fun msort{n:nat} .<n,n>. (xs: list(a, n), n: int n):<cloref1> list(a, n) =
    if n >= 2 then split(xs, n, n/2, nil) else xs
  and split{n:int | n >= 2}{i:nat | i <= n/2} .<n,i>.
    (xs: list(a, n-n/2+i), n: int n, i: int i, xsf: list(a, n/2-i)):<cloref1> list(a, n) =
    if i > 0 then let val+x :: xs = xs in split(xs, n, i-1, x :: xsf) end
    else merge(msort(xsf, n/2), msort(xs, n-n/2), lte)
in msort(xs, list_length<a>(xs)) end
fun{a:t@ype} qsort{n:nat} .<n,0>. (xs: list(a, n), lte: lte a): list(a, n) =
  case+ xs of nil() => nil() | x :: xs => part(x, xs, nil, nil, lte)
and part{p,l,r:nat} .<p+l+r,p+1>.
  (x0: a, xs: list(a, p), l: list(a, l), r: list(a, r), lte: lte a): list(a, p+l+r+1) =
  case+ xs of
  | x :: xs when lte(x, x0) => part(x0, xs, x :: l, r, lte)
  | x :: xs => part(x0, xs, l, x :: r, lte)
  | nil() => qsort(l, lte) + (x0 :: qsort(r, lte))
fun{a,b:t@ype} zip{n:nat} .<n>. (xs: list(a, n), ys: list(b, n)):<> list((a, b), n) =
  case+ (xs, ys) of (x :: xs, y :: ys) => (x, y) :: zip(xs, ys) | (nil(), nil()) => nil()
fun{a:t@ype} filter{n:nat} .<n>. (xs: list(a, n), p: a -<cloref> bool):<> [k:nat | k <= n] list(a, k) =
  case+ xs of
  | nil() => nil()
  | x :: xs => let val ys = filter<a>(xs, p) in if p(x) then x :: ys else ys end
fun{a:t@ype} last{n:pos} .<n>. (xs: list(a, n)):<> a =
  case+ xs of x :: nil() => x | _ :: xs =>> last(xs)
fun{a:t@ype} concat{m,n:nat} .<m>. (xss: list(list(a, n), m)): [p:nat] (MUL(m, n, p) | list(a, p)) =
  case+ xss of
  | nil() => (MULbas() | nil())
  | xs :: xss => let val (pf | r) = concat<a>{m-1,n}(xss) in (MULind(pf) | list_append<a>(xs, r)) end
fun{a:t@ype} transpose{m,n:nat} .<n>. (xss: list(list(a, n), m), n: int n): list(list(a, m), n) =
  if n = 0 then nil() else let
    typedef row = list(a, n) and rest = list(a, n-1)
    implement list_map$fopr<row><a>(xs) = list_head(xs)
    val heads = list_map<row><a>(xss)
    implement list_map$fopr<row><rest>(xs) = list_tail(xs)
    val tails = list_map<row><rest>(xss)
  in list_vt2t(heads) :: transpose<a>(list_vt2t(tails), n-1) end
implement main0() = {
  typedef T = int
  val xs = $list{T}(4, 8, 1, 7, 3, 9, 2)
  val () = println!(mergesort<T>(xs, lam(x, y) => x <= y))
  val ys = qsort<T>(xs, lam(x, y) => x >= y)
  val () = println!(ys, " / ", filter<T>(ys, lam x => x mod 2 = 0))
  val (a, b) = last<(T, T)>(zip<T,T>(xs, ys))
  val () = println!(a, b)
  val rows = $list{list(T,3)}($list{T}(1,2,3), $list{T}(4,5,6))
  val (_ | all) = concat<T>{2,3}(transpose<T>(transpose<T>(rows, 3), 2))
  val () = println!(all, " / ", list_head(transpose<T>(rows, 3)))
}
