// No proof rests on itself, whatever stands in between.
#include "./common.hats"

extern prfun by_value (): [false] void
prval again = lam (): [false] void =<prf> by_value()
primplement by_value () = again() // error: type-proof

extern prfun by_two (): [false] void
val one = lam (): [false] void =<prf> by_two()
val two = lam (): [false] void =<prf> one()
primplement by_two () = two() // error: type-proof

prfn outer (): [false] void = let
  extern prfun inner (): [false] void
  prfn back (): [false] void = inner()
  primplement inner () = back() // error: type-proof
in
  inner()
end

extern prfun around (): [false] void
primplement around () = let // error: type-proof
  extern prfun inner (): [false] void
  primplement inner () = around() // error: type-proof
in
  inner()
end

dataprop NAT (int) = Zero (0) | {n: int} Next (n + 1) of NAT(n)
extern prfun natural {n: int} (pf: NAT(n)): [n >= 0] void
primplement natural {n} (pf) = case+ pf of
  | Zero() => ()
  | Next(less) => let prfn step (): [n >= 1] void = let prval () = natural(less) in () end in step() end

prval helper = lam (): NAT(0) =<prf> Zero()
extern prfun start (): NAT(0)
primplement start () = helper()

// Nor is a use through a value a use on a smaller argument.
extern prfun unseen (pf: NAT(0)): [false] void
prval hiding = lam (pf: NAT(0)): [false] void =<prf> unseen(pf)
primplement unseen (pf) = hiding(pf) // error: type-proof

prval keeping = lam (): NAT(0) =<prf> Zero()
extern prfun shrink {n: int} (pf: NAT(n)): NAT(0)
primplement shrink (pf) = case+ pf of Zero() => keeping() | Next(less) => shrink(less)

// A datatype may hold its own consumer under a hidden type, which a match then reveals.
dataprop SAME (prop, prop) = {a: prop} Same (a, a)
dataprop BY_EQUATION = {a: prop} ByEquation of (a -<prf> FALSE, SAME(a, BY_EQUATION))
prfn loops (x: BY_EQUATION): FALSE =
  let prval ByEquation(f, Same()) = x in f(x) end // error: type-proof

dataprop IS_INPUT (prop) = IsInput (BY_INPUT)
and BY_INPUT = {a: prop} ByInput of (a -<prf> FALSE, IS_INPUT(a))
prfn loops (x: BY_INPUT): FALSE =
  let prval ByInput(f, is) = x in case+ is of IsInput() => f(x) end // error: type-proof

dataprop IS_WHOLE (prop) = IsWhole (BY_WHOLE -<prf> FALSE)
and BY_WHOLE = {a: prop} ByWhole of (a, IS_WHOLE(a))
prfn loops (x: BY_WHOLE): FALSE =
  let prval ByWhole(f, IsWhole()) = x in f(x) end // error: type-proof

dataprop HARMLESS = {a: prop} Harmless of (a -<prf> NAT(1), SAME(a, NAT(0)))
prfn ends (x: HARMLESS): NAT(1) = let prval Harmless(f, Same()) = x in f(Zero()) end
