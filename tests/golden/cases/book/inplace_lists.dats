// Linear lists that are reversed, joined, split and sorted in place.
#include "share/atspre_staload.hats"
#define nil list_vt_nil
#define :: list_vt_cons
#define cons list_vt_cons
fun{a:vt@ype} len{n:nat} .<n>. (xs: !list_vt(INV(a), n)):<> int n =
  case+ xs of _ :: xs1 => 1 + len<a>(xs1) | nil() => 0
fun{a:vt@ype} revapp{m,n:nat} .<m>. (xs: list_vt(a, m), ys: list_vt(a, n)):<!wrt> list_vt(a, m+n) =
  case+ xs of
  | @cons(_, tl) => let
      val rest = tl; val () = tl := ys; prval () = fold@(xs)
    in revapp(rest, xs) end
  | ~nil() => ys
fn{a:vt@ype} append{m,n:nat}(xs: list_vt(a, m), ys: list_vt(a, n)): list_vt(a, m+n) = let
  fun loop{m:nat} .<m>. (xs: &list_vt(a, m) >> list_vt(a, m+n), ys: list_vt(a, n)): void =
    case+ xs of
    | @list_vt_cons(_, xs1) => let val () = loop(xs1, ys) in fold@(xs) end
    | ~list_vt_nil() => xs := ys
  var xs = xs
in loop(xs, ys); xs end
fun{a:t@ype} release{n:nat} .<n>. (xs: list_vt(a, n)): void =
  case+ xs of
  | @cons(x, xs1) => let val xs1_ = xs1; val () = free@{a}{0}(xs) in release(xs1_) end
  | @nil() => free@{a}(xs)
typedef cmp(a:t@ype) = (&a, &a) -> int
fun{a:t@ype} merge{m,n:nat} .<m+n>.
( xs: list_vt(a, m), ys: list_vt(a, n)
, res: &List_vt(a)? >> list_vt(a, m+n), cmp: cmp a): void =
  case+ xs of
  | @cons(x, xs1) => (
    case+ ys of
    | @cons(y, ys1) =>
      if cmp(x, y) <= 0 then let
        prval () = fold@{a}(ys)
        val () = merge<a>(xs1, ys, xs1, cmp)
        prval () = fold@{a}(xs)
      in res := xs end else let
        prval () = fold@(xs)
        val ys1_ = ys1
        val () = merge<a>(xs, ys1_, ys1, cmp)
        prval () = fold@(ys)
      in res := ys end
    | ~nil() => (fold@(xs); res := xs))
  | ~nil() => (res := ys)
fun{a:t@ype} split{n,k:nat | k <= n} .<k>.
  (xs: &list_vt(a, n) >> list_vt(a, k), k: int k): list_vt(a, n-k) =
  if k > 0 then let
    val+@cons(_, xs1) = xs
    val res = split(xs1, k-1); prval () = fold@ xs
  in res end else let val res = xs; val () = xs := nil() in res end
fun{a:t@ype} msort{n:nat} .<n>. (xs: list_vt(a, n), n: int n, cmp: cmp(a)): list_vt(a, n) =
  if n >= 2 then let
    val n2 = half(n)
    var xs = xs
    val ys = split<a>(xs, n2)
    val l = msort(xs, n2, cmp) and r = msort(ys, n-n2, cmp)
    var res: List_vt(a)
    val () = merge<a>(l, r, res, cmp)
  in res end else xs
fun upto{n:nat}(n: int n): list_vt(int, n) = let
  fun loop{k:nat} .<k>. (k: int k, res: &ptr? >> list_vt(int, k)): void =
    if k > 0 then let
      val () = res := list_vt_cons{int}{0}(_, _)
      val+list_vt_cons(x, res1) = res
      val () = x := (k * 7) mod 10
      val () = loop(k-1, res1)
    in fold@(res) end else res := list_vt_nil()
  var res: ptr
  val () = loop(n, res)
in res end
fun bump{n:nat}(xs: !list_vt(int, n) >> _): void =
  case+ xs of @cons(x, xs1) => (x := x + 1; bump(xs1); fold@(xs)) | nil() => ()
implement main0() = {
  val xs = append<int>(upto(6), revapp<int>(upto(3), 100 :: 50 :: nil()))
  val () = bump(xs)
  val () = fprintln!(stdout_ref, "xs = ", xs)
  val xs = msort<int>(xs, len(xs), lam(x, y) => x - y)
  val () = println!("xs = ", xs)
  val () = release(xs)
}
