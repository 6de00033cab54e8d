// Generic printing, ordering and arithmetic, and the arithmetic lemmas.
#include "share/atspre_staload.hats"

datatype suit = Hearts | Spades
fn rank (s: suit):<> int = case+ s of Hearts() => 0 | Spades() => 1
implement fprint_val<suit> (out, s) = fprint! (out, "suit", rank(s))
implement gcompare_val_val<suit> (x, y) = rank(x) - rank(y)

fn{a: t0p} polynomial (x: a): a =
  gadd_val_val<a>(gmul_int_val<a>(3, gpow_int_val<a>(2, x)), gneg_val<a>(gdiv_val_int<a>(x, 2)))

fn{a: t0p} order (x: a, y: a): void = {
  val () = print! (glt_val_val<a>(x, y), ggte_val_val<a>(x, y), gequal_val_val<a>(x, y), " ")
  val () = fprint_val<a>(stdout_ref, gmax_val_val<a>(x, y))
  val () = print_newline()
}

fn area {m, n: nat} (m: int(m), n: int(n)): Nat = let
  val (pf | product) = g1int_mul2(m, n)
  prval () = mul_nat_nat_nat(mul_commute(pf))
in
  product
end

fun power {n: nat} .<n>. (n: int(n)):<> [p: nat] (EXP2(n, p) | int(p)) =
  if n = 0 then (EXP2bas() | 1) else let val (pf | p) = power(n - 1) in (EXP2ind(pf) | 2 * p) end

fn age (name: string): int = let
  var years: int?
in
  if list_assoc<string, int>($list{@(string, int)}(@("ann", 31)), name, years) then
    let prval () = opt_unsome(years) in years end
  else let prval () = opt_unnone(years) in ~1 end
end

implement main0 () = {
  val () = println! (age("ann"), age("bob"), ckastloc_gintBtw(age("ann"), 0, 100))
  val () = (gprint_list<int>($list{int}(1, 2)); gprint("!"); gprint_newline())
  val () = println! (polynomial<int>(5), " ", polynomial<double>(5.0))
  val () = println! (gabs_val<int>(~3), gsucc_val<double>(1.0), gisltz_val<int>(~1))
  val () = (order<int>(1, 2); order<double>(2.5, 2.5); order<string>("b", "a");
    order<char>('a', 'b'))
  val () = println! (list_vt2t(list_mergesort<suit>($list{suit}(Spades(), Hearts(), Spades()))))
  val () = fprint_val<@(int, string, bool)>(stdout_ref, @(1, "two", true))
  val () = fprint_val<List(int)>(stdout_ref, $list{int}(1, 2))
  val () = println! (tostring_val<int>(3), tostring_val<bool>(false))
  val (_ | kilo) = power(10)
  val () = println! (area(6, 7), " ", kilo)
  val () = try assertexn(g0ofg1(kilo) < 1000) with ~AssertExn() => println! ("too large")
  val cell = ref<int>(1)
  var other: int = 2
  val () = (ref_exch_elt<int>(cell, other); println! (cell[], other))
}
