// Propositional and predicate logic as props.
#include "share/atspre_staload.hats"
absprop TRUE
absprop FALSE
absprop NOT(A: prop)
absprop AND(A: prop, B: prop)
absprop IMP(prop, prop)
dataprop OR(A: prop, B: prop) = Inl(A, B) of A | Inr(A, B) of (B)
propdef && (A: prop, B: prop) = AND(A, B)
propdef || (A: prop, B: prop) = OR(A, B)
infixr (->) ->>
stadef ->> = IMP
propdef ~ (A: prop) = NOT(A)
propdef IFF(A: prop, B: prop) = (A ->> B) && (B ->> A)
extern praxi truth(): TRUE
extern praxi absurd{A:prop}(pf: FALSE): A
extern praxi not_in{A:prop}(f: A -> FALSE): ~A
extern praxi not_out{A:prop}(n: ~A, a: A): FALSE
extern praxi and_in : {A,B:prop} (A, B) -> A && B
extern praxi and_l : {A,B:prop} (A && B) -> A
extern praxi and_r : {A,B:prop} (A && B) -> B
extern praxi imp_in{A,B:prop}(f: A -> B): A ->> B
extern praxi imp_out{A,B:prop}(f: A ->> B, a: A): B
extern praxi dne{A:prop}(pf: ~(~A)): A
prfn swap{A,B:prop}(pf: A && B): B && A = and_in(and_r(pf), and_l(pf))
prfn or_swap{A,B:prop}(pf: A || B): B || A =
  case+ pf of Inl(a) => Inr(a) | Inr(b) => Inl(b)
prfn compose{A,B,C:prop}(f: A ->> B, g: B ->> C): A ->> C =
  imp_in{A,C}(lam(a) => imp_out(g, imp_out(f, a)))
prfn const{A,B:prop}(): A ->> B ->> A =
  imp_in(lam a => imp_in(lam b => a))
prfn twice{A:prop}(a: A): ~(~A) = not_in(lam n => not_out(n, a))
extern prfun middle{A:prop}(): A || ~A
primplmnt middle{A}() =
  dne(not_in{~(A || ~A)}(lam(n) => not_out(n, Inr(not_in{A}(lam(a) => not_out(n, Inl(a)))))))
prfn distribute{A,B,C:prop}(pf: A && (B || C)): (A && B) || (A && C) = let
  prval a = and_l(pf)
in
  case+ and_r(pf) of
  | Inl(b) => Inl(and_in(a, b))
  | Inr(c) => Inr(and_in(a, c))
end
prfn swap_iff{A,B:prop}(): IFF(A && B, B && A) =
  and_in(imp_in(lam p => swap{A,B}(p)), imp_in(lam p => swap{B,A}(p)))
absprop P(int)
absprop Q(int)
prfn one_of{y:int}(pf: {x:int} (P(x) && Q(x))): P(y) = and_l(pf{y})
prfn some_map(pf: [x:int] P(x), f: {x:int} P(x) -<prf> Q(x)): [x:int] Q(x) = f(pf)
prfn some_case{x:int}(pf: P(x)): [y:int] P(y) = #[x | pf]
implement main0() = println!("proved")
