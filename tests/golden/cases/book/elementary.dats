(*
** Small recursive functions on numbers
*)
#include "share/atspre_define.hats"
#include "share/atspre_staload.hats"
staload "libats/libc/SATS/math.sats"
staload _(*anon*) = "libats/libc/DATS/math.dats"
typedef int4 = (int, int, int, int)
val coins = (1, 5, 10, 25): int4
fun coin(n: int): int =
  if n = 0 then coins.0 else if n = 1 then coins.1
  else if n = 2 then coins.2 else if n = 3 then coins.3 else ~1 (*erroneous*)
fun change(sum: int) = let
  fun aux(sum: int, n: int): int =
    if sum > 0 then (if n >= 0 then aux(sum, n-1) + aux(sum - coin n, n) else 0)
    else (if sum < 0 then 0 else 1)
in aux(sum, 3) end
fnx is_even(n: int): bool = if n > 0 then is_odd(n-1) else true
and is_odd(n: int): bool = if n > 0 then is_even(n-1) else false
fun
mccarthy{i:int} .<max(101-i, 0)>.
(x: int i):<> [j:int | (i <= 100 && j == 91) || (i > 100 && j == i-10)] int j =
  if x > 100 then x - 10 else mccarthy(mccarthy(x+11))
fun ackermann{m,n:nat} .<m,n>. (m: int m, n: int n):<> Nat =
  if m = 0 then n+1 else if n = 0 then ackermann(m-1, 1) else ackermann(m-1, ackermann(m, n-1))
val rec fib: int -> int = lam(n) => if n >= 2 then fib(n-1) + fib(n-2) else n
fun hanoi(n: int, from: char, via: char, onto: char): void =
  if n > 0 then begin
    hanoi(n-1, from, onto, via); print!(from, onto, ' '); hanoi(n-1, via, from, onto)
  end
fn table(n: int): void = rows(1) where {
  fnx rows(i: int):<cloref1> void = if i <= n then cells(i, 1)
  and cells(i: int, j: int):<cloref1> void =
    if j <= i then (if j > 1 then print " "; print!(j, "x", i, "=", i*j); cells(i, j+1))
    else (print_newline(); rows(i+1))
}
fn roots(a: double, b: double, c: double): @{ lo= double, hi= double } = let
  val d = sqrt(b*b - 4*a*c)
in @{ lo= (~b - d) / (2*a), hi= (~b + d) / (2*a) } end
implement main(argc, argv) = 0 where {
  val n = (if argc >= 2 then g0string2int(argv[1]) else 3): int
  val () = println!(change(100), " ", is_even(100001), " ", mccarthy(7), " ", ackermann(2, 3), " ", fib 15)
  val () = (hanoi(n, 'A', 'B', 'C'); print_newline(); table(n))
  val @{ hi= x, ... } = roots(1.0, ~1.0, ~1.0)
  val () = println!(x, " ", ~7 / 2, " ", ~7 mod 2, " ", 0x10 + 010, " ", g0f2i(x * 100): int)
}
