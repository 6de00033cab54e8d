// A proof never runs, so it must end, do nothing, and decide nothing at run time.
#include "common.hats"

prfun counts {n: nat} .<n>. (): [n >= 0] void = sif n > 0 then counts{n - 1}() else ()
prfun loops (): FALSE = loops() // error: type-proof
prfun loops {n: nat} .<n>. (): FALSE = loops{n}() // error: index-metric
prfun escapes {n: nat} .<n>. (): FALSE = let prval f = escapes{n} in f() end // error: type-proof
prfn runs (): [false] void = spin() // error: type-proof
prfn masks (): FALSE = $effmask_all($raise Oops()) // error: type-proof
prfn waits (): void = while (true) () // error: type-proof
fun forces (x: lazy(FALSE)): FALSE = !x
fun forces (x: lazy(FALSE)): void = let prval pf = !x in end // error: type-proof
fun assigns (n: &int): void = let prval () = n := 1 in end // error: type-proof
fun computes {n: int} (n: int(n)): void = let prval pf = eqint_make_gint(n - 1) in end

extern prfun honest (): unit_p
primplement honest () = unit_p()
extern prfun hen (): FALSE
extern prfun egg (): FALSE
primplement hen () = egg() // error: type-proof
primplement egg () = hen() // error: type-proof
dataprop NAT = Zero | Next of NAT
extern prfun inducts (NAT): unit_p
primplement inducts (n) = case+ n of Zero() => unit_p() | Next(m) => inducts(m)
extern prfun stalls (NAT): FALSE
primplement stalls (n) = case+ n of Zero() => stalls(n) | Next(m) => stalls(m) // error: type-proof
extern prfun renamed (NAT): FALSE
overload other_name with renamed
primplement renamed (n) = other_name(n) // error: type-proof
extern fun by_arrow ():<prf> FALSE
implement by_arrow () = by_arrow() // error: type-proof
extern fun not_a_function: FALSE
implement not_a_function = $raise Oops()
prfn too_soon (): FALSE = not_a_function // error: type-proof
fun inner (): unit_p = let extern prfun lemma (): unit_p primplement lemma () = unit_p() in lemma() end
fun inner (): FALSE = let
  extern prfun lemma (): FALSE
  fn given (pf: FALSE): void = let primplement lemma () = pf in end // error: unsupported-local-implement
in
  lemma()
end

// A value that holds its own consumer gives a loop without any recursion.
dataprop NOT (p: prop) = Not (p) of (p -<prf> FALSE)
prfn refute {p: prop} (no: NOT(p), yes: p): FALSE = let prval Not(f) = no in f(yes) end
dataprop TREE = Leaf | Node of ({n: nat} () -<prf> TREE)
prfn child (t: TREE): TREE = case+ t of Leaf() => t | Node(f) => f{0}()
dataprop DIRECT = Direct of (DIRECT -<prf> FALSE)
prfn apply (d: DIRECT): FALSE = let prval Direct(f) = d in f(d) end // error: type-proof
dataprop WRAPPED = Wrapped of NOT(WRAPPED)
prfn apply (d: WRAPPED): FALSE = let prval Wrapped(no) = d in refute(no, d) end // error: type-proof
absprop VEIL
dataprop VEILED = Veiled of (VEIL -<prf> FALSE)
assume VEIL = VEILED
prfn apply (d: VEILED): FALSE = let prval Veiled(f) = d in f(d) end // error: type-proof
datatype fixed (f: type -> type) = Fixed (f) of f(fixed(f))
fun unroll {f: type -> type} (x: fixed(f)): f(fixed(f)) = let val Fixed(y) = x in y end
prfn unroll {f: type -> type} (x: fixed(f)): f(fixed(f)) = let prval Fixed(y) = x in y end // error: type-proof

dataprop TRUTH (bool) = Yes (true) | No (false)
fun decides (pf: TRUTH(true)): int = case+ pf of Yes() => 1
fun decides {b: bool} (pf: TRUTH(b)): int = case+ pf of Yes() => 1 | No() => 0 // error: type-proof
fun assumes {b: bool} (pf: TRUTH(b)): [b] void = let val- Yes() = pf in end // error: match-missing
prfn assumes {b: bool} (pf: TRUTH(b)): [b] void = case- pf of Yes() => () // error: match-missing
fun guarded {b: bool} (pf: TRUTH(b)): int = case+ 0 of _ when pf as Yes() => 1 | _ => 0 // error: type-proof
fun erased {n: int} (): int = sif n > 0 then 1 else 0 // error: type-proof
fun erased (n: int | m: int): int = m
fun erased (n: int | m: int): int = n // error: type-proof
prfn number (): int = 1
fun erased (): int = number() // error: type-proof

datasort peano = zero | next of peano
prfun walk {p: peano} .<p>. (): void = scase p of zero() => () | next(q) => walk{q}()
prfun walk {p: peano} .<p>. (): void = scase p of zero() => () | next(q) => walk{p}() // error: index-metric
prfn partial {p: peano} (): void = scase p of zero() => () // error: match-missing
prfn numeric {n: int} (): void = scase n of zero() => () // error: type-sort
