// Every form of the grammar. It is only parsed.
#include "share/atspre_staload.hats"
#staload UN = "prelude/SATS/unsafe.sats"
staload _ = "a.dats" staload $UN dynload "a.dats"
staload M = { val x = 1 }
#define N 10
#define FLAG
#define :: list_cons
#define AREA(w, h) (w * h)
#if (N > 1) #then val a = 1 #elif N = 1 val a = 2 #else #error "no" #endif
#ifndef N #endif
#undef N
infixl 45 +++ infixr ( * + 1) times prefix (~) neg postfix 69 fact nonfix times
symintr kind
overload = with equal of 10 overload [] with get overload .size with $M.size
#symload + with add
macdef twice (x) = ,(x) + f (,(x), 1) and answer = 42

sortdef two = {n: int | 0 <= n; n < 2}
datasort tree = tip of () | fork of (tree, tree)
stacst height: tree -> int
stadef double = lam (n: int): int => n + n
abst@ype cell (a: t@ype+, int) = ptr
absvtype door (bool) and key
assume cell (a, n) = @{ first = a, rest = '(a, $tup(a)) }
reassume cell
viewtypedef step (a: vt@ype) = {n: nat} (!a >> _, &int? >> int n) -<lin,cloptr1> [m: int] int m
datavtype queue (a: vt@ype+, int) =
  | Empty (a, 0)
  | {n: nat} Full (a, n + 1) of (PROOF (n) | a, rest (a, n))
and other = Other of int
where rest (a: vt@ype, n: int) = queue (a, n)
datasession counter (int) by chneg = {n: nat} up (n) of snd (int) :: counter (n + 1)
exception Stop and Code of int

extern fun {a: t@ype} {b: type} map$work {n: int} (a, xs: !b >> c (m)) (int):<!wrt> #[m: int] b
and other (): void = "mac#other"
static val limit: int
extern praxi lemma {n: int} (): [n >= 0] void
extern castfn cast (int):<> char
fnx loop {n: nat} .<n>. (pf: P | n: int n, '(a, b)): int = next (pf | n) and next x = x
fun old (x) = x withtype int -> int
implement {a} map$work<a><int> {n} (x, y) = x
implmnt (a: t@ype) show<@(a, a)> (p) = ()
primplement lemma () = ()
implement limit = 3
local val hidden = 1; in val shown = hidden end

val rec f: int -> int = lam x => f x and g = llam (x: int): int =<lincloptr1> x
val+ ~Full (_ | x as Some _, @Cons (y, z)) = q
val- [m: int, k: int] @{ a = ~1, b = 'c', ... } = r
prval () = fold@ (xs)
var x: int = 0 and y: int
val _ = fix go (n: int): int => if n > 0 then go (n - 1) else 0
val _ = lam@ {n: int} (x: int n) => #[n | x]
val _ = (a; b;) + begin a; b end + let in end + { val a = 1 } + {}
val _ = x where { val x = y } where { val y = 1 }
val _ = if :(x: int) => a then x := 1
val _ = case- x of A () when a and b as B c => 1 | _ =/=> () | C{n} _ =>> 2
val _ = ifcase | a => 1 | _ => 2
val _ = sif n > 0 then a else scase t of tip () => b | fork (l, r) => c
val _ = try a; b with ~Stop () => $raise Code (1)
val _ = while* {n: nat} .<n>. (x: int n): [m: int] (x: int m) => (x > 0) $break
val _ = for (i := 0, j := 0; i < n; i := i + 1) for* (i: int) => (;;) while (true) $continue
val _ = f {..} {int, n + 1} {...} (x) + $M.g<int> (y) + op+ (1, 2) \plus (a: int)
val _ = a[i, j] + a.[i] + r[] + !r + r->x + p.0.1 + (xs).map () + $effmask_all (x)
val _ = ($list{int} (1, 2), $arrpsz (1), $rec{ a = 1 }, '{ 0 = 1 }, $ldelay (a, b), '[1])
