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
