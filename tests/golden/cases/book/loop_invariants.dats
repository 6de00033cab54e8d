// Loops with and without invariants.
#include "share/atspre_staload.hats"
dataprop SQUARES(int, int) =
  | NONE(0, 0) | {n:nat}{s:int} MORE(n+1, s+2*n+1) of SQUARES(n, s)
fun square{n:nat}(n: int n): [r:int] (SQUARES(n, r) | int r) = let
  var i: int = 0 and sum: int = 0
  prvar pf = NONE()
  val () =
  while*
  {i:nat; s:int | i <= n} .<n-i>.
  (i: int i, sum: int s, pf: SQUARES(i, s))
  : [r:int] (sum: int r, pf: SQUARES(n, r)) =>
  (i < n)
  {
    val () = sum := sum + 2 * i + 1
    prval () = pf := MORE(pf)
    val () = i := i + 1
  }
in (pf | sum) end
fun{a:t@ype} reverse{n:nat}(A: arrayref(a, n), n: int n): void = let
  var i: int = 0
  var j: int = n - 1
in
  while* {i:nat; j:int | j < n; i <= n} .<n-i>. (i: int i, j: int j) => (i < j) let
    val x = A[i]
  in A[i] := A[j]; A[j] := x; i := i + 1; j := j - 1 end
end
fun search{n:nat}(A: arrayref(int, n), n: int n, key: int): int = let
  var i: int
  val () =
  for* {i:nat} (i: int i): (i: int) => (i := 0; i < n; i := i + 1)
    if A[i] = key then $break
in i end
fun primes(limit: int): int = count where {
  val sieve = arrszref_make_elt<bool>(g0i2u(limit+1), true)
  var count: int = 0
  var i: int and j: int = 0
  val () =
  for (i := 2; i <= limit; i := i + 1)
  (
    if ~sieve[i] then $continue;
    count := count + 1;
    for (j := i * i; j <= limit; j := j + i) sieve[j] := false
  )
}
fn divmod(x: int, y: int, q: &int? >> int, r: &int? >> int): void = (q := x / y; r := x mod y)
fun digits(n: int): int = let
  var n: int = n
  var sum: int = 0
  val () = while (n > 0) {
    var q: int and r: int
    val () = divmod(n, 10, q, r)
    val () = (sum := sum + r; n := q)
  }
in sum end
implement main0() = {
  val (_ | f) = square(30)
  val A = (arrayref)$arrpsz{int}(2, 3, 5, 7, 11, 13)
  val () = reverse<int>(A, 6)
  val () = println!(f, " ", search(A, 6, 11), " ", search(A, 6, 4), " ", primes(1000), " ", digits(98765))
}
