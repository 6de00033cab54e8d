// Linear and shared lazy streams.
#include "share/atspre_staload.hats"
#define nil stream_vt_nil
#define :: stream_vt_cons
fun from{n:int}(n: int n): stream_vt(intGte(n)) =
  $ldelay(stream_vt_cons{intGte(n)}(n, from(n+1)))
typedef N2 = intGte(2)
fun sieve(ns: stream_vt(N2)): stream_vt(N2) = $ldelay(
  let
    val con = !ns
    val-@stream_vt_cons(n, rest) = con
    val p = n
    val () = rest := sieve(stream_vt_filter_cloptr<N2>(rest, lam(x) => x mod p > 0))
  in fold@(con); con end
, ~ns)
fun{a:t@ype} take(xs: stream_vt(a), n: int): List0_vt(a) =
  if n > 0 then
    case+ !xs of ~nil() => list_vt_nil() | ~(x :: xs) => list_vt_cons(x, take(xs, n-1))
  else (lazy_vt_free(xs); list_vt_nil())
fun sums(xs: stream_vt(int), r: int): stream_vt(int) = $ldelay
(
  (case+ !xs of
   | ~stream_vt_nil() => stream_vt_nil()
   | ~stream_vt_cons(x, xs) => stream_vt_cons(r+x, sums(xs, r+x))): stream_vt_con(int)
, (print "[freed]"; ~(xs))
)
fun merge(xs: stream(int), ys: stream(int)):<!laz> stream(int) = $delay
(
  let
    val-stream_cons(x, xs1) = !xs and stream_cons(y, ys1) = !ys
  in
    ifcase
    | x < y => stream_cons(x, merge(xs1, ys))
    | x > y => stream_cons(y, merge(xs, ys1))
    | _ => stream_cons(x, merge(xs1, ys1))
  end : stream_con(int)
)
fun scale(k: int, xs: stream(int)):<!laz> stream(int) =
  $delay(case+ !xs of stream_nil() => stream_nil() | stream_cons(x, xs) => stream_cons(k*x, scale(k, xs)))
fun smooth():<!laz> stream(int) =
  $delay(stream_cons(1, merge(scale(2, smooth()), merge(scale(3, smooth()), scale(5, smooth())))))
implement main0() = {
  val ps = take<N2>(sieve(from(2)), 12)
  val () = println!($UNSAFE.castvwtp1{List(int)}(ps))
  val () = list_vt_free(ps)
  val ts = take<int>(sums(stream_vt_map_cloptr<Nat><int>(from(0), lam x => x * x), 0), 5)
  val () = (println!(ts); free(ts))
  val () = println!(stream_nth_exn(smooth(), 30))
  val once = $delay(let val () = $effmask_all(print "forced ") in 21: int end)
  val () = println!(!once + !once)
}
