// Proofs in impossible clauses, proofs of the library's lemmas, and props that are types.

dataprop EVEN (int) = Even0 (0) | {k: nat} Even2 (k + 2) of EVEN (k)
prfn not_one {k: int} (pf: EVEN(k)): [k != 1] void = case+ pf of Even0() => () | Even2 _ => ()
fun never (): [false] void = never()

fn by_lemma {k: int} (pf: EVEN(k) | k: int k): int = case+ k of 1 =/=> not_one(pf) | _ => 0
fn by_cases {k: int} (pf: EVEN(k) | k: int k): int =
  case+ k of 1 =/=> (case+ pf of Even0() => () | Even2 _ => ()) | _ => 0
fn possible {k: int} (pf: EVEN(k) | k: int k): int =
  case+ k of 2 =/=> not_one(pf) | _ => 0 // error: index-unproved
fn by_running (k: int): int = case+ k of 1 =/=> never() | _ => 0 // error: type-proof

primplement mul_nat_nat_nat {m, n} {p} (pf) =
  let prval () = mul_elim(pf) in mul_gte_gte_gte{m, n}() end
primplement lemma_list_param (xs) = () // error: index-unproved
implement print_newline () = () // error: name-duplicate

absprop KNOWN (int)
assume KNOWN (k: int) = [k > 0] int(k)
fn know {k: pos} (k: int k): (KNOWN(k) | int) = (k | 0)
prfn recall {k: int} (pf: KNOWN(k)): [k > 0] void = let prval _ = pf in end
fn guess {k: int} (k: int k): (KNOWN(k) | int) = (k | 0) // error: index-unproved
fn erased (pf: KNOWN(1)): int = pf // error: type-mismatch
absview HELD
assume HELD = chneg(nil) // error: linear-type-argument
absprop SELF
datatype knot = Knot of (SELF -<prf> [false] void)
assume SELF = knot
prfn untie (pf: SELF): [false] void = let prval Knot(f) = pf in f(pf) end // error: type-proof
