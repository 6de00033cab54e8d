// Binary numbers and sorted lists that carry their own proofs.
#include "share/atspre_staload.hats"
datasort bits = bnil | bcons of (bool, bits)
dataprop VAL(bits, int) =
| VALnil(bnil, 0)
| {bs:bits}{n:nat} VAL0(bcons(false, bs), 2*n) of VAL(bs, n)
| {bs:bits}{n:nat} VAL1(bcons(true, bs), 2*n+1) of VAL(bs, n)
datatype Bits(bits) =
| Nil(bnil)
| {b:bool}{bs:bits} Cons(bcons(b, bs)) of (bool(b), Bits(bs))
fun incr{bs:bits}{n:nat} .<bs>. (pf: VAL(bs, n) | x: Bits(bs)):<> [cs:bits] (VAL(cs, n+1) | Bits(cs)) =
  case+ x of
  | Nil() => let prval VALnil() = pf in (VAL1(VALnil) | Cons(true, Nil)) end
  | Cons(b, y) =>
    if b then let
      prval VAL1(pf1) = pf
      val (pf2 | z) = incr(pf1 | y)
    in (VAL0(pf2) | Cons(false, z)) end
    else let prval VAL0(pf1) = pf in (VAL1(pf1) | Cons(true, y)) end
fun value{bs:bits}{n:int} .<bs>. (pf: VAL(bs, n) | x: Bits(bs)):<> int(n) =
  case+ x of
  | Nil() => let prval VALnil() = pf in 0 end
  | Cons(true, y) => let prval VAL1(pf) = pf in 2 * value(pf | y) + 1 end
  | Cons(false, y) => let prval VAL0(pf) = pf in 2 * value(pf | y) end
extern prfun val_nat{bs:bits}{n:int}(VAL(bs, n)): [n >= 0] void
primplement val_nat(pf) =
  case+ pf of VALnil() => () | VAL0(pf) => val_nat(pf) | VAL1(pf) => val_nat(pf)
typedef number(n:int) = [bs:bits] (VAL(bs, n) | Bits(bs))
fun of_int{n:nat} .<n>. (n: int n):<> number(n) =
  if n = 0 then (VALnil | Nil) else let val (pf | x) = of_int(n-1) in incr(pf | x) end
datatype sorted(int) =
| {lo:int} SNil(lo)
| {lo,x:int | lo <= x} SCons(lo) of (int x, sorted(x))
fun insert{lo,x:int | lo <= x}(x: int x, xs: sorted(lo)): sorted(lo) =
  case+ xs of
  | SNil() => SCons(x, SNil)
  | SCons(y, ys) => if x <= y then SCons(x, SCons(y, ys)) else SCons(y, insert(x, ys))
fun show{lo:int}(xs: sorted(lo)): void =
  case+ xs of SNil() => println!() | SCons(x, xs) => (print!(x, " "); show xs)
datatype parity(int) = {k:nat} Even(2*k) of int(k) | {k:nat} Odd(2*k+1) of int(k)
fun parity{n:nat} .<n>. (n: int n):<> parity(n) =
  if n = 0 then Even(0) else case+ parity(n-1) of Even(k) => Odd(k) | Odd(k) => Even(k+1)
implement main0() = {
  val (pf | x) = of_int(37)
  prval () = val_nat(pf)
  val () = println!(value(pf | x))
  val () = show(insert(4, insert(9, insert(1, SNil{0}()))))
  val () = case+ parity(9) of Odd(k) => println!("odd ", k) | Even _ =/=> ()
}
