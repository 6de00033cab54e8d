// Effects, masks, and each kind of closure.
#include "share/atspre_staload.hats"
staload "prelude/SATS/unsafe.sats"
exception Negative of int
fun fact{n:nat} .<n>. (n: int n):<> int = if n > 0 then n * fact(n-1) else 1
fn checked(n: int):<!exn> Nat = let
  val n = g1ofg0(n)
in if n >= 0 then n else $raise Negative(n) end
fun collatz(n: int, steps: int):<!ntm> int =
  if n = 1 then steps else collatz((if n % 2 = 0 then n / 2 else 3 * n + 1): int, steps+1)
fn steps(n: intGte(1)):<> int = $effmask_ntm(collatz(n, 0))
val calls = ref<int>(0)
fn counted(n: int):<!ref,!wrt> int = (!calls := !calls + 1; n)
fn quiet(n: int):<> int = $effmask_all(counted(n))
fn swap(x: &int, y: &int):<!wrt> void = x :=: y
fn ordered(a: int, b: int):<> @(int, int) = $effmask_wrt(let
  var a: int = a and b: int = b
in if a > b then swap(a, b); @(a, b) end)
fun{a:t@ype} iterate{n:nat} .<n>. (f: a -<cloref> a, n: int n, x: a):<> a =
  if n = 0 then x else iterate<a>(f, n-1, f(x))
fun each{n:nat} .<n>. (n: int n, f: !natLt(n) -<cloptr1> void): void =
  if n > 0 then let
    fun loop{i:nat | i <= n} .<n-i>. (i: int i, f: !natLt(n) -<cloptr1> void): void =
      if i < n then (f(i); loop(i+1, f))
  in loop(0, f) end
fun sum(f: &(int) -<clo> int, n: int): int = if n > 0 then f(n) + sum(f, n-1) else 0
fun later(xs: List0_vt(int)): () -<lincloptr1> int =
  llam() => let val n = list_vt_length(xs) in list_vt_free(xs); n end
implement main0() = {
  val () = println!(fact(checked(6)), " ", steps(27), " ", quiet(1) + quiet(2), " ", !calls)
  val () = println!((try checked(~3) with ~Negative(n) => cast{Nat}(~n)): int)
  val (lo, hi) = ordered(9, 4)
  val () = println!(iterate<int>(lam x => x * lo + hi, 3, 1))
  val show = lam(i: natLt(3)): void =<cloptr1> print!(i * lo, ";")
  val () = each(3, show)
  val () = cloptr_free(castvwtp0{cloptr(void)}(show))
  var scaled = lam@(i: int): int =<clo> hi * i
  val k = later($list_vt{int}(1, 2, 3))
  val n = k()
  val () = cloptr_free(castvwtp0{cloptr(void)}(k))
  val () = println!(" ", sum(scaled, n))
}
